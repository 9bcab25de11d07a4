import { DARK_PALETTE, DIAGRAM_STYLE, LIGHT_PALETTE } from "../../shared/diagram-style";

/** VS Code gives the body a class for the kind of theme. A light high-contrast theme has the dark one's class too. */
export const PAGE_STYLE = `
body.vscode-dark, body.vscode-high-contrast { ${DARK_PALETTE} }
body.vscode-light, body.vscode-high-contrast-light { ${LIGHT_PALETTE} }
body[class] { --paper: var(--vscode-editor-background); }
body.vscode-high-contrast, body.vscode-high-contrast-light {
  --box: var(--paper); --ink: var(--vscode-editor-foreground);
  --border: var(--ink); --wire: var(--ink); --faint: var(--ink); --shade: 0; --outline: 1;
}
${DIAGRAM_STYLE}
html, body { height: 100%; }
body {
  display: flex; flex-direction: column; margin: 0; padding: 0; overflow: hidden;
  --rule: 1px solid var(--vscode-contrastBorder, var(--vscode-panel-border));
}
[hidden] { display: none !important; }
button { padding: 3px 9px; border: 0; background: none; color: inherit; font: inherit; cursor: pointer; }
button:hover { background: var(--vscode-toolbar-hoverBackground); }
:focus-visible { outline: 1px solid var(--vscode-focusBorder); outline-offset: -1px; }

#tabs { display: flex; flex-wrap: wrap; padding: 0 6px; border-bottom: var(--rule); }
#tabs button { padding: 7px 8px 5px; border-bottom: 2px solid transparent; color: var(--faint); }
#tabs button[aria-selected="true"] { border-color: var(--vscode-focusBorder); color: var(--ink); }

main { position: relative; flex: 1; min-height: 0; }
#viewport { position: absolute; inset: 0; overflow: clip; cursor: grab; user-select: none; }
#canvas { width: max-content; transform-origin: 0 0; }
#canvas svg { display: block; }
#message { position: absolute; inset: 0; margin: 0; padding: 20vh 12% 0; overflow-y: auto; color: var(--faint); line-height: 1.5; text-align: center; }
#zoom { margin-left: auto; }
.buttons { display: flex; flex-wrap: wrap; border: var(--rule); border-radius: 4px; }
.buttons [aria-pressed="true"] {
  background: var(--vscode-button-secondaryHoverBackground, none); color: var(--ink); font-weight: 600;
}

.box { cursor: pointer; outline: none; }
.box:hover .frame, .box:focus-visible .frame { stroke: var(--ink); }
.box.current .frame { stroke: var(--ink); stroke-width: 2.6; }

footer {
  display: flex; flex-wrap: wrap; align-items: center; gap: 5px 14px; max-height: 40%; padding: 7px 12px;
  overflow-y: auto; border-top: var(--rule); color: var(--faint); font-size: 12px;
}
#notes { flex-basis: 100%; }
#notes p { margin: 1px 0; }
#notes summary { cursor: pointer; }
#legend { display: flex; flex-wrap: wrap; gap: 2px 12px; }
#legend span { white-space: nowrap; }
#legend span::before { content: ""; display: inline-block; width: 18px; margin-right: 5px; vertical-align: middle; }
#legend .back::before { border-top: 2.5px solid var(--hue-0); }
#legend .forward::before { border-top: 2px dashed var(--hue-2); }
#legend .exit::before { border-top: 2px dashed var(--leave); }
#legend .throws::before { border-top: 2px dotted var(--alarm); }
#legend .invariant::before { height: 9px; border: 1px solid var(--mark-border); border-radius: 3px; background: var(--mark); }
`;
