// Finds the function of the project that each frame of a profile stands for.
import { statSync } from "node:fs";
import { dirname, isAbsolute, relative } from "node:path";
import { member } from "../../../shared/settings";
import { remember } from "../../graph/collections";
import type { Span } from "../../syntax/nodes";
import { languageOf } from "../languages";
import { MAX_FILE_LENGTH } from "../limits";
import type { CallNode, CallTree } from "./call-tree";
import { textAt } from "./local-files";
import { evaluatedMapsIn, type Script, scriptAt, type SourcePosition } from "./scripts";
import { type FunctionLayout, SourceLayout } from "./source-layout";

/** A source file, in the text that it had when the profile was made, as far as that is known. */
export interface ProfiledFile {
  readonly path: string;
  readonly layout: SourceLayout;
}

export interface Placed {
  readonly file: ProfiledFile;
  readonly function: FunctionLayout;
  /** The source lines of one of the script's lines. Empty where that cannot be told. */
  readonly linesOf: (line: number) => Span[];
}

/** A line that comes from more than this many tells too little. */
const MAX_SOURCE_LINES = 3;

export class Placement {
  /** The files that are no longer what the profile ran. */
  readonly changed = new Set<string>();
  private readonly files = new Map<string, ProfiledFile | undefined>();

  /** Only code in `roots` is placed. */
  constructor(private readonly roots: readonly string[]) {}

  /** The result is undefined for a built-in, a package, and code that is not here. */
  placerFor(tree: CallTree): (node: CallNode) => Placed | undefined {
    const scripts = new Map<string, Script | undefined>();
    const frames = new Map<string, Placed | undefined>();
    const folders = [...this.roots, dirname(tree.path)];
    const urls = new Set(tree.nodes.map(({ frame }) => frame.url));
    const isEvaluated = (url: string): boolean => url.startsWith("webpack");
    const bundles = [...urls].some(isEvaluated) ? [...urls].filter((url) => !isEvaluated(url)) : [];
    const evaluatedMaps = evaluatedMapsIn(bundles, folders);
    return (node) => {
      const { url, functionName, lineNumber, columnNumber } = node.frame;
      if (url === "" || lineNumber < 0 || url.includes("/node_modules/")) return undefined;
      const script = remember(scripts, url, () =>
        scriptAt(url, member(tree.sourceMaps, url) ?? evaluatedMaps.get(url), folders),
      );
      return (
        script &&
        remember(frames, `${lineNumber} ${columnNumber} ${functionName} ${url}`, () => this.place(node, script, tree))
      );
    };
  }

  private place({ frame, lineTicks }: CallNode, script: Script, tree: CallTree): Placed | undefined {
    const { lineNumber, columnNumber } = frame;
    const name = frame.functionName.replace(/^.*[. ]/, "");
    const isTopLevel = name === "" && lineNumber === 0 && !columnNumber;
    // The top level of a bundle is that of many files. It goes to the one where it spent most.
    const busiestLine = (lineTicks.toSorted((a, b) => b.ticks - a.ticks).at(0)?.line ?? 1) - 1;
    const positions = isTopLevel
      ? script.originsOfLine(busiestLine)
      : script.positionsOf(lineNumber, Math.max(columnNumber || 0, 0));
    const file = positions.length > 0 ? this.fileAt(positions[0], tree) : undefined;
    if (!file) return undefined;

    const { layout } = file;
    const isOurs = (position: SourcePosition): boolean => position.file.path === file.path;
    const found = isTopLevel
      ? positions[0].file.isCertain
        ? layout.functions[0]
        : undefined
      : positions
          .filter(isOurs)
          .map(({ line, column }) => layout.functionHeadedAt(layout.offsetOf(line, column)))
          .find(Boolean);
    // A minifier renames functions, and only the map then knows them.
    if (found && (script.isMapped || found.name === name || found.name === "")) {
      const linesOf = (line: number): Span[] => {
        const numbers = new Set(
          script
            .originsOfLine(line - 1)
            .filter(isOurs)
            .map((origin) => origin.line),
        );
        const lines = [...numbers]
          .map((number) => layout.lineAt(number))
          .filter(({ start, end }) => start < found.end && found.start < end);
        return lines.length <= MAX_SOURCE_LINES ? lines : [];
      };
      return { file, function: found, linesOf };
    }
    // The script is not this text: a loader has compiled it without leaving a map, or the file has been edited.
    const namesakes = layout.functions.filter((other) => name !== "" && other.name === name);
    if (namesakes.length !== 1 || !positions[0].file.isCertain) return undefined;
    if (script.isMapped || /\.[cm]?js$/.test(file.path)) this.changed.add(file.path);
    return { file, function: namesakes[0], linesOf: () => [] };
  }

  private fileAt({ file: { path }, text: mapped }: SourcePosition, { savedAt }: CallTree): ProfiledFile | undefined {
    return remember(this.files, path, () => {
      const isInside = (root: string): boolean =>
        !/^\.\.[\\/]|node_modules[\\/]/.test(relative(root, path)) && !isAbsolute(relative(root, path));
      const present = languageOf(path) && this.roots.some(isInside) ? textAt(path) : undefined;
      if (present === undefined || present.length > MAX_FILE_LENGTH) return undefined;
      const squeezed = (text: string): string => text.replace(/^\uFEFF|\r/g, "");
      const isSame = mapped === undefined || squeezed(mapped) === squeezed(present);
      if (mapped === undefined ? statSync(path).mtimeMs > savedAt : !isSame) this.changed.add(path);
      return { path, layout: new SourceLayout(path, isSame ? present : mapped) };
    });
  }
}
