// Where a value that serves all calls of a function can be declared, and what may happen between those calls.
import ts from "typescript";
import type { Project } from "../../effects/project";
import type { RepeatedCalls } from "../../flow/flow-graph";
import { closureOf } from "../../graph/traversal";
import { indexOf } from "../../index/code-index";
import { survivesPrefix } from "../../invariants/speculation";
import type { Assumption } from "../../invariants/verdict";
import { isBindingName, namesIn } from "../../syntax/names";
import { encloses, findAll, isFunctionLiteral, unwrap } from "../../syntax/nodes";
import type { FunctionWithBody } from "../../syntax/routines";
import { checkReadsOf, type Repeater } from "./repeaters";

const NOTHING: ReadonlySet<ts.Node> = new Set();

/** For a function that anyone may call, at any time. */
export function callsFromAnywhere(code: FunctionWithBody): RepeatedCalls {
  return { fixed: NOTHING, otherCodeRuns: "between calls", anchor: anchorFor(code), isConditional: false };
}

/** For a function whose only use is one loop beside it. The assumptions are those about the rest of that loop. */
export function callsFromOneLoop(
  code: FunctionWithBody,
  { site, caller: { fn }, step, loops, collection }: Repeater,
): { calls: RepeatedCalls; assumptions: readonly Assumption[] } | undefined {
  const { variables, summaries, callees } = fn.project;
  const [name, anchor] = [ts.isVariableDeclaration(code.parent) ? code.parent.name : code.name, anchorFor(code)];
  const first = anchor && fn.flow.extents.get(anchor)?.first;
  if (first === undefined || !name || !ts.isIdentifier(name) || !ts.isCallExpression(site)) return undefined;
  const variable = variables.of(name);
  const uses = fn.identifiersNamed(name.text).filter((other) => other !== name && variables.of(other) === variable);
  const isOnlyUse = uses.length === 1 && uses[0].parent === site && (!!collection || site.expression === uses[0]);
  if (!isOnlyUse || variables.isShared(variable) || !variables.isConstant(variable) || !summaries.of(code))
    return undefined;
  // An iterator runs other code for each element, and a deferred callback may run when the loop is over.
  const isOfIterator = collection && callees.onlyBuiltinOf(site)?.owner === "Iterator";
  if (isOfIterator || fn.deferred.some(({ node }) => encloses(node, site))) return undefined;
  if (indexOf(fn.routine).dynamicScopes.length > 0 || (!ts.isFunctionDeclaration(code) && code.name)) return undefined;

  const loop = loops.findLast(({ node }) => !encloses(node, code));
  const verdict = loop && checkReadsOf(fn, step, loop);
  if (verdict?.kind === "blocked" || (!loop && !collection)) return undefined;
  const prefix = { first, end: loop?.extent.first ?? step.index };
  const call = { first: step.index, end: step.index + 1 };
  const isQuiet = survivesPrefix(fn, call, { node: site, prefix, isConditional: false });
  const guess: Assumption[] = callees.of(site.expression).isGuess
    ? [{ kind: "is pure", cause: "guess", at: site }]
    : [];
  return {
    calls: {
      fixed: NOTHING,
      otherCodeRuns: isQuiet ? "never" : "before the first call",
      anchor,
      isConditional: !fn.flow.blocks.every(
        ({ branch }) => !branch || !isBetween(branch.test, code, loop?.node ?? site),
      ),
    },
    assumptions: [...(verdict?.assumptions ?? []), ...guess],
  };
}

function isBetween(node: ts.Node, before: ts.Node, after: ts.Node): boolean {
  return before.end <= node.pos && node.end <= after.pos;
}

export function statementAround(code: FunctionWithBody): ts.Statement | undefined {
  const around = ts.findAncestor(code, (node) => ts.isStatement(node) || (node !== code && ts.isFunctionLike(node)));
  return around && ts.isStatement(around) && !ts.isBlock(around) ? around : undefined;
}

/** The function's own statement or, if that is hoisted, the first one that may lead to a call of it. */
function anchorFor(code: FunctionWithBody): ts.Statement | undefined {
  const own = statementAround(code);
  const list = own?.parent;
  if (!own || !list || !(ts.isBlock(list) || ts.isSourceFile(list) || ts.isModuleBlock(list))) return undefined;
  if (own !== code) return own;
  const dormant = list.statements.filter(onlyDeclaresFunctions);
  const mentions = (statement: ts.Statement, names: ReadonlySet<string>): boolean =>
    [...names].some((name) => namesIn(statement).has(name));
  const callers = closureOf([own], (callee) => dormant.filter((other) => mentions(other, namesDeclaredBy(callee))));
  const names = new Set([...callers].flatMap((caller) => [...namesDeclaredBy(caller)]));
  const runs = (other: ts.Statement): boolean => !dormant.includes(other) && !ts.isExportDeclaration(other);
  return list.statements.find((other) => other === own || (runs(other) && mentions(other, names)));
}

function onlyDeclaresFunctions(statement: ts.Statement): boolean {
  if (!ts.isVariableStatement(statement)) return ts.isFunctionDeclaration(statement) && !!statement.body;
  const { declarations } = statement.declarationList;
  return declarations.every(({ initializer }) => initializer && isFunctionLiteral(unwrap(initializer)));
}

function namesDeclaredBy(statement: ts.Statement): ReadonlySet<string> {
  const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
  return new Set(declarations.flatMap((node) => (node as ts.NamedDeclaration).name?.getText() ?? []));
}

/**
 * Whether the new declaration may be needed, or be run, before the modules have loaded. In a cycle of imports, a hoisted
 * function can be called before the statements of its module have run, and what it imports may not be there yet.
 */
export function dependsOnLoadOrder({ apiPaths, variables }: Project, code: FunctionWithBody, moved: ts.Node): boolean {
  const file = code.getSourceFile();
  const statement = statementAround(code);
  if (statement?.parent !== file) return false;
  const isFromElsewhere = (name: ts.Identifier): boolean => {
    const { owner, code: body } = variables.of(name);
    return !!owner && (owner.getSourceFile() !== file || !!body);
  };
  const isExposed =
    statement === code || findAll(code, isBindingName).some((name) => encloses(moved, name) && isFromElsewhere(name));
  return isExposed && closureOf(apiPaths.filesImportedBy(file), (other) => apiPaths.filesImportedBy(other)).has(file);
}

/** Calls with nothing between them, for a report that has no fix. */
export function callsWithinOneLoop(code: FunctionWithBody, fixed: ReadonlySet<ts.Node>): RepeatedCalls {
  return { fixed, otherCodeRuns: "never", anchor: statementAround(code), isConditional: false };
}
