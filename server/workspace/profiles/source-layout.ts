// What a profile must know of a source file: its functions, and their calls and loops.
import ts from "typescript";
import { callbackLoopOf } from "../../syntax/callbacks";
import { covers, isFunctionLiteral, type Span, spanOf, unwrap, walk } from "../../syntax/nodes";
import { isFunctionWithBody } from "../../syntax/routines";
import { translate } from "../components/formats";
import { withinStack, withParents } from "../outlines/parse";

/** A place, with how often it is guessed to run beside the others of its function. */
export interface Site extends Span {
  readonly weight: number;
}

export interface FunctionLayout extends Span {
  /** Empty if it has none. */
  readonly name: string;
  /** V8 gives a function the position of its parameters, which lies in here. */
  readonly head: Span;
  /** Its calls, with the names of what each calls or is handed. */
  readonly calls: (Site & { readonly names: readonly string[] })[];
  /** Its loops that hold no other. */
  readonly loops: Site[];
  /** The function that hands it straight to a call. */
  readonly caller: FunctionLayout | undefined;
}

/** Where the samples cannot tell, a loop is taken to run this many times as often as the code around it. */
const PASSES = 30;

export class SourceLayout {
  /** The file itself first, and each before those in it. */
  readonly functions: FunctionLayout[] = [];
  /** By the start of the keyword, or of the method's name. */
  readonly loops = new Map<number, Span>();
  private readonly lineStarts: readonly number[];

  constructor(
    fileName: string,
    readonly text: string,
  ) {
    this.lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|[\n\u2028\u2029]/g), (end) => end.index + end[0].length)];
    // A component's scripts keep their offsets in its translation.
    const translation = translate(fileName, text);
    const name = translation ? `${fileName}.${translation.language}` : fileName;
    const file = withParents(
      withinStack(() => ts.createSourceFile(name, translation?.code ?? text, ts.ScriptTarget.Latest)),
    );

    const layouts = new Map<ts.Node, FunctionLayout>();
    walk(file, (node) => {
      const owner = (): FunctionLayout | undefined =>
        layouts.get(ts.findAncestor(node.parent, isFunctionWithBody) ?? file);
      const addLoop = (span: Span): void => {
        const loops = owner()?.loops ?? [];
        const last = loops.at(-1);
        if (last && last.start <= span.start && span.end <= last.end) loops.pop();
        loops.push({ ...span, weight: weightOf(node) * PASSES });
        this.loops.set(span.start, span);
      };
      if (node === file || isFunctionWithBody(node)) {
        const layout = layoutOf(
          node,
          isFunctionLiteral(node) && ts.isCallExpression(node.parent) ? owner() : undefined,
        );
        layouts.set(node, layout);
        this.functions.push(layout);
      } else if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
        // The earlier links of a chain are calls of their own.
        const span = {
          start: (ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node).getStart(),
          end: node.end,
        };
        owner()?.calls.push({
          ...span,
          weight: weightOf(node),
          names: [node.expression, ...(node.arguments ?? [])].flatMap(lastNameOf),
        });
        if (callbackLoopOf(node)) addLoop(span);
      } else if (ts.isIterationStatement(node, false)) {
        addLoop(spanOf(node));
      }
      return true;
    });
  }

  offsetOf(line: number, column: number): number {
    return column <= this.lineAt(line).end - this.lineAt(line).start ? this.lineAt(line).start + column : -1;
  }

  lineAt(line: number): Span {
    return { start: this.lineStarts[line] ?? Infinity, end: this.lineStarts[line + 1] ?? this.text.length };
  }

  /** The innermost one that has `offset` in its head. */
  functionHeadedAt(offset: number): FunctionLayout | undefined {
    return this.functions.findLast(({ head }) => covers(head, offset));
  }

  functionAround({ start, end }: Span): FunctionLayout {
    return this.functions.findLast((layout) => layout.start <= start && end <= layout.end) ?? this.functions[0];
  }
}

function layoutOf(node: ts.Node, caller: FunctionLayout | undefined): FunctionLayout {
  if (!isFunctionWithBody(node))
    return { start: 0, end: node.end, name: "", head: { start: 0, end: 0 }, calls: [], loops: [], caller };
  const name = ts.getNameOfDeclaration(ts.isConstructorDeclaration(node) ? node.parent : node);
  return {
    ...spanOf(node),
    name: name && "text" in name ? name.text : "",
    // A bundler's own wrapper is mapped to the start of the first statement.
    head: { start: (node.name ?? node).getStart(), end: node.body.getStart() },
    calls: [],
    loops: [],
    caller,
  };
}

function lastNameOf(expression: ts.Expression): string[] {
  const node = unwrap(expression);
  return ts.isIdentifier(node) ? [node.text] : ts.isPropertyAccessExpression(node) ? [node.name.text] : [];
}

function weightOf(node: ts.Node): number {
  let weight = 1;
  for (let outer = node.parent; outer && !ts.isFunctionLike(outer); outer = outer.parent)
    if (ts.isIterationStatement(outer, false)) weight *= PASSES;
  return weight;
}
