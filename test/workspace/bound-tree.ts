// All that the compiler has made of a file, as text that can be compared.
import ts from "typescript";
import { findAll } from "../../server/syntax/nodes";

const CACHES =
  ts.NodeFlags.ThisNodeOrAnySubNodesHasError | ts.NodeFlags.HasAggregatedChildData | ts.NodeFlags.TypeCached;

const FLOW = ts.FlowFlags;

export function boundTreeOf(file: ts.SourceFile): string[] {
  const nodes = new Set();
  const lines: string[] = [];
  const collect = (node, parent?: ts.Node) => {
    nodes.add(node);
    if (node.parent !== parent) lines.push(`${node.pos} has a wrong parent`);
    for (const comment of node.jsDoc ?? []) collect(comment, node);
    ts.forEachChild(node, (child) => void collect(child, node));
  };
  collect(file);

  const at = (node) => node && `${nodes.has(node) ? "" : "LOST "}${node.kind}@${node.pos}-${node.end}`;
  const symbols = new Numbering();
  const flows = new Numbering();
  const flowOf = (flow: unknown) => flows.of(simplified(flow));
  const table = (members?: Map<string, ts.Symbol>) => [...(members ?? [])].map(([, it]) => symbols.of(it));
  const atEdges = new Set<ts.Node>();
  for (const node of nodes) {
    const lists: string[] = [];
    ts.forEachChild(
      node,
      () => undefined,
      ({ pos, end, length }) => void lists.push(`${pos}-${end}×${length}`),
    );
    if (ts.isFunctionLike(node)) atEdges.add(firstLeafOf(node)).add(node.body);
    // An error just outside a function is marked on a node at its edge. The root's flags only sum up the others.
    const ignored = CACHES | (atEdges.has(node) ? ts.NodeFlags.ThisNodeHasError : 0);
    const flags = node === file ? ts.isExternalModule(file) : node.flags & ~ignored;
    const tags = node.jsDoc?.length || ts.isParameter(node) ? ts.getJSDocTags(node).map(at) : [];
    const bindings = [symbols.of(node.symbol), symbols.of(node.localSymbol), table(node.locals)];
    const flow = [node.flowNode, node.endFlowNode, node.returnFlowNode].map(flowOf);
    lines.push(JSON.stringify([at(node), flags, lists, tags, bindings, flow]));
  }
  for (const [symbol, number] of symbols.all) {
    const { escapedName, flags, declarations, valueDeclaration, members, exports, parent, exportSymbol } = symbol;
    const name = escapedName.replace(/^__#\d+/, "#");
    const related = [table(members), table(exports), symbols.of(parent), symbols.of(exportSymbol)];
    lines.push(JSON.stringify([number, name, flags, declarations?.map(at), at(valueDeclaration), related]));
  }
  for (const [{ flags, node, antecedent }, number] of flows.all) {
    const before = [antecedent ?? []].flat().map(flowOf);
    lines.push(
      JSON.stringify([
        number,
        flags & ~(FLOW.Referenced | FLOW.Shared),
        at(node?.switchStatement ?? (node?.kind && node)),
        before,
      ]),
    );
  }
  return lines;
}

/** The type of each name in the file, from a new checker. Asking leaves marks on symbols, which the next one reads. */
export function typesIn(file: ts.SourceFile): string[] {
  const options = { strict: true, allowJs: true, noLib: true, noResolve: true, types: [] };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  const checker = ts.createProgram([file.fileName], options, host).getTypeChecker();
  return findAll(file, ts.isIdentifier).map(
    (name) => `${name.text}: ${checker.typeToString(checker.getTypeAtLocation(name))}`,
  );
}

function firstLeafOf(node: ts.Node): ts.Node {
  return ts.forEachChild(node, firstLeafOf) ?? node;
}

/** Branches that only test and then meet again change nothing. Whether the binder keeps them depends on unrelated code. */
function simplified(flow) {
  if (!(flow?.flags & FLOW.BranchLabel) || !flow.antecedent) return flow;
  const testsBefore = (it) => [it, ...(it.flags & FLOW.Condition ? testsBefore(simplified(it.antecedent)) : [])];
  if (!SIMPLIFIED.has(flow)) {
    const [first, ...others] = flow.antecedent.map((it) => testsBefore(simplified(it)));
    SIMPLIFIED.set(flow, first.find((it) => others.every((other) => other.includes(it))) ?? flow);
  }
  return SIMPLIFIED.get(flow);
}

const SIMPLIFIED = new WeakMap();

/** Numbers objects in the order in which they are met. Those met while iterating over `all` are still visited. */
class Numbering {
  readonly all = new Map<unknown, number>();

  of(item: unknown): number | undefined {
    if (item && !this.all.has(item)) this.all.set(item, this.all.size);
    return this.all.get(item);
  }
}
