import ts from "typescript";
import type { Span } from "../../report/report";
import { analyzedRoutineOf, callbackLoopOf, callbackLoopRunning } from "../../syntax/callbacks";
import { findAll, nodeCovering, spanOf, walk } from "../../syntax/nodes";
import { isRoutine, type Routine, routineAround } from "../../syntax/routines";
import { type Change, moved, spanAfter } from "./changes";
import { isLoopNode, type LoopNode, type LoopShape, movedShape } from "./loop-shapes";
import { hasBothBraces, type Lead, leadOf } from "./openings";
import { withinStack, withParents } from "./parse";
import { skimmed } from "./skim";
import { warmUp } from "./warm-up";

/** A file, or the braced body of a function. Its offsets count from its own start. */
export interface Region {
  /** Those of its children are not among them. */
  shapes: readonly LoopShape[];
  readonly children: Child[];
  /** Whether a `}` is missing in it, its children aside. */
  readonly lacksBrace: boolean;
  /** The shapes of the functions that have no region, such as arrows without braces, by their text. */
  readonly minorHosts: ReadonlyMap<string, readonly LoopShape[]> | undefined;
}

interface Child extends Lead {
  span: Span;
  region: Region;
}

/** A region as it was before a change. */
interface Earlier {
  readonly region: Region;
  readonly change: Change;
}

export type ShapeBuilder = (outermost: Routine, nodes: readonly LoopNode[]) => readonly LoopShape[];

export const PARSE_OPTIONS: ts.CreateSourceFileOptions = {
  languageVersion: ts.ScriptTarget.Latest,
  jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  // A module would be parsed a second time for top-level `await`, which makes no difference to its loops.
  setExternalModuleIndicator: () => undefined,
};

/** A shorter file is parsed in full before its reader could notice. */
export const LARGE_FILE_LENGTH = 100_000;

export class RegionParser {
  /**
   * Set when a regular expression lacks its end, and its line runs into another region. The scanner looks for the end
   * all along the line, so neither region can then be parsed without the other.
   */
  isEntangled = false;

  constructor(
    private readonly fileName: string,
    private readonly buildShapes: ShapeBuilder,
  ) {}

  parseFile(text: string, earlier?: Earlier): Region {
    const region = earlier && this.parseAround("", text, earlier);
    if (region) return region;
    const isLarge = text.length >= LARGE_FILE_LENGTH;
    if (isLarge) warmUp();
    return this.modSetOf(this.parse(isLarge ? skimmed(text) : text), new Map());
  }

  /** Undefined unless `body`, when it follows `context`, is the whole body of a function. */
  parseBody(context: string, body: string, earlier: Earlier): Region | undefined {
    const region = this.parseAround(context, body, earlier);
    if (region || earlier.region.children.length === 0) return region;
    return this.parseAround(context, body, { ...earlier, region: { ...earlier.region, children: [] } });
  }

  /** Blanks out the children that the change missed, and keeps their regions. Undefined if one no longer fits. */
  private parseAround(context: string, text: string, { region, change }: Earlier): Region | undefined {
    const kept = new Map<number, Child>();
    let hollow = context;
    let copied = 0;
    for (const child of region.children) {
      const span = spanAfter(child.span, change);
      if (!span) continue;
      kept.set(context.length + span.start, child);
      hollow += text.slice(copied, span.start + 1) + " ".repeat(span.end - span.start - 2);
      copied = span.end - 1;
    }
    const file = this.parse(hollow + text.slice(copied));
    const root = context === "" ? file : bodyAt(file, context.length);
    const parsed = root && this.modSetOf(root, kept, region.minorHosts);
    return kept.size === 0 ? parsed : undefined;
  }

  private parse(text: string): ts.SourceFile {
    return withParents(withinStack(() => ts.createSourceFile(this.fileName, text, PARSE_OPTIONS)));
  }

  /** Takes the children that it finds again out of `kept`. */
  private modSetOf(root: ts.SourceFile | ts.Block, kept: Map<number, Child>, known?: Region["minorHosts"]): Region {
    const { text } = root.getSourceFile();
    const origin = ts.isBlock(root) ? root.getStart() : 0;
    const children: Child[] = [];
    const loopsByRoutine = new Map<Routine, LoopNode[]>();
    let scannedUpTo = -1;
    let lacksBrace = false;
    walk(root, (node) => {
      lacksBrace ||= bracedListOf(node)?.end === node.end;
      if (ts.isRegularExpressionLiteral(node) && node.isUnterminated) scannedUpTo = endOfLine(text, node.end);
      if (isLoopNode(node)) {
        const outermost = analyzedRoutineOf(routineAround(node));
        if (!loopsByRoutine.get(outermost)?.push(node)) loopsByRoutine.set(outermost, [node]);
      }
      if (node === root || !isSeparateBody(node)) return true;
      const lead = leadOf(node, root, text);
      if (!lead) return true;
      const span = spanOf(node);
      this.isEntangled ||= span.start < scannedUpTo;
      const earlier = kept.get(span.start);
      const fits = earlier?.setting === lead.setting && kept.delete(span.start);
      children.push({
        ...lead,
        span: moved(span, -origin),
        region: fits ? earlier.region : this.modSetOf(node, kept),
      });
      return false;
    });
    this.isEntangled ||= ts.isBlock(root) && root.end <= scannedUpTo;

    let minorHosts: Map<string, readonly LoopShape[]> | undefined;
    const shapes = [...loopsByRoutine].flatMap(([outermost, nodes]) => {
      const build = (start: number): LoopShape[] =>
        this.buildShapes(outermost, nodes).map((it) => movedShape(it, -start));
      if (outermost === root || outermost === root.parent) return build(origin);
      const key = `${outermost.kind} ${text.slice(outermost.pos, outermost.end)}`;
      const own = known?.get(key) ?? build(outermost.pos);
      (minorHosts ??= new Map()).set(key, own);
      return own.map((shape) => movedShape(shape, outermost.pos - origin));
    });
    return { shapes, children, lacksBrace, minorHosts };
  }
}

function bracedListOf(node: ts.Node): ts.NodeArray<ts.Node> | undefined {
  if (ts.isBlock(node) || ts.isModuleBlock(node)) return node.statements;
  return ts.isClassLike(node) ? node.members : ts.isObjectLiteralExpression(node) ? node.properties : undefined;
}

function endOfLine(text: string, from: number): number {
  return from + text.slice(from).search(/[\n\r\u2028\u2029]|$/);
}

/** The function body that runs from `start` to the end of the file. */
function bodyAt(file: ts.SourceFile, start: number): ts.Block | undefined {
  const node = nodeCovering(file, { start, end: start + 1 });
  return isSeparateBody(node) && node.getStart() === start && node.end === file.text.length ? node : undefined;
}

/** Whether `node` is a closed function body that holds all the loops of its flow graph. */
function isSeparateBody(node: ts.Node): node is ts.Block {
  if (!ts.isBlock(node) || !isRoutine(node.parent) || ts.isSourceFile(node.parent)) return false;
  const parameters = "parameters" in node.parent ? node.parent.parameters : [];
  return hasBothBraces(node) && !callbackLoopRunning(node.parent) && !parameters.some(holdsLoop);
}

function holdsLoop(parameter: ts.ParameterDeclaration): boolean {
  if (!parameter.initializer && ts.isIdentifier(parameter.name)) return false;
  return findAll(parameter, ts.isCallExpression).some(callbackLoopOf);
}
