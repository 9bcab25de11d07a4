// How diagrams look, in the editor's view and in an exported SVG.

/** In pixels. The layout counts on these, and on a character of code being 0.6 times as wide as its font is high. */
export const FONT_SIZE = { code: 12, small: 10 } as const;

/** Nested regions take these hues in turn. */
export const HUES = 4;

export const LIGHT_PALETTE = `
  --paper: #ffffff; --box: #ffffff; --border: #b4bcc6; --ink: #1f2328; --faint: #59636e; --wire: #6e7781;
  --keyword: #0000e0; --string: #a31515; --number: #07734b;
  --hue-0: #0969da; --hue-1: #8250df; --hue-2: #0b7f78; --hue-3: #bf3989; --shade: 0.06;
  --leave: #bc4c00; --alarm: #cf222e; --mark: #fff1a8; --mark-border: #bf8700;`;

export const DARK_PALETTE = `
  --paper: #1f1f1f; --box: #181818; --border: #565d66; --ink: #dcdfe3; --faint: #a0a8b2; --wire: #8b949e;
  --keyword: #6cb2ee; --string: #ce9178; --number: #b5cea8;
  --hue-0: #58a6ff; --hue-1: #bc8cff; --hue-2: #3fd0c0; --hue-3: #f778ba; --shade: 0.08;
  --leave: #f0a050; --alarm: #ff7b72; --mark: #4a3b0a; --mark-border: #e3b341;`;

const hues = Array.from({ length: HUES }, (_, hue) => `.hue-${hue} { --hue: var(--hue-${hue}); }`);

export const DIAGRAM_STYLE = `
${hues.join("\n")}
.improper { --hue: var(--alarm); }
.diagram { font: ${FONT_SIZE.code}px Menlo, Consolas, "DejaVu Sans Mono", monospace; }
.diagram text { fill: var(--ink); white-space: pre; }
.diagram .small { font-size: ${FONT_SIZE.small}px; fill: var(--faint); }
.diagram .keyword { fill: var(--keyword); }
.diagram .string { fill: var(--string); }
.diagram .number { fill: var(--number); }
.diagram .aside { fill: var(--faint); }
.diagram .badge { fill: var(--hue, var(--faint)); font-weight: bold; }
.diagram .invariant { fill: var(--mark); stroke: var(--mark-border); }
.diagram .invariant.assumed { fill: none; stroke-dasharray: 3 2; pointer-events: all; }
.caption { paint-order: stroke; stroke: var(--paper); stroke-width: 4; stroke-opacity: 0.6; stroke-linejoin: round; }
.group { fill: var(--hue); fill-opacity: var(--shade); stroke: var(--hue); stroke-opacity: var(--outline, 0.5); }
.group.improper { stroke-dasharray: 6 3; stroke-opacity: 1; }
.box .frame { fill: var(--box); stroke: var(--border); }
.box.header .frame, .box.region .frame { stroke: var(--hue, var(--wire)); stroke-width: 1.6; }
.box.preheader .frame { stroke: var(--hue); stroke-dasharray: 4 3; }
.box.folded .frame { stroke-dasharray: 2 3; stroke-width: 2; }
.arrow { --stroke: var(--wire); }
.arrow path { fill: none; stroke: var(--stroke); stroke-width: 1.2; }
.arrow polygon { fill: var(--stroke); }
.arrow.exit, .arrow.cross { --stroke: var(--leave); }
.arrow.forward { --stroke: var(--hue-2); }
.arrow.exit path, .arrow.cross path, .arrow.forward path { stroke-dasharray: 6 3; stroke-width: 1.4; }
.arrow.back, .arrow.retreating { --stroke: var(--hue, var(--hue-0)); }
.arrow.back path, .arrow.retreating path { stroke-width: 2.2; }
.arrow.throws { --stroke: var(--alarm); }
.arrow.throws path { stroke-dasharray: 1.5 3; }
.arrow.exit text, .arrow.back text, .arrow.throws text { fill: var(--stroke); }
`;
