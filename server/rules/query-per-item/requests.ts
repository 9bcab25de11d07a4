// Which calls wait for a database or a server, by themselves or through the project's functions.
import ts from "typescript";
import { keepsCache } from "../../cost/frequency";
import type { Project } from "../../effects/project";
import { GLOBAL } from "../../models/libraries/library";
import { type Client, CLIENTS, HTTP, type Operation, SQL, STATEMENTS } from "../../models/requests";
import { isFunctionLiteral, isLogicalOperator, unwrap, withWrappers } from "../../syntax/nodes";
import type { Routine } from "../../syntax/routines";

export interface Request {
  readonly client: Client;
  readonly operation: Operation;
  /** The client's own call, which may be in a helper. */
  readonly call: ts.CallExpression;
}

const OPERATIONS: readonly Operation[] = ["insert", "update", "delete", "read"];
const MAX_HELPER_DEPTH = 3;

export function requestMadeBy(project: Project, call: ts.CallExpression): Request | undefined {
  const statement = statementIn(project, call);
  if (statement) return { client: SQL, operation: statement, call };
  const callee = unwrap(call.expression);
  const name = calleeNameOf(call);
  const mayBeRequest = CLIENTS.some((client) => operationOf(client, name));
  // An array's `find` takes a function.
  if (!mayBeRequest || call.arguments.some(isFunctionLiteral)) return undefined;

  const client = clientOf(project, callee, name);
  // A builder's chain is one request, which its last call of note names.
  const later = callsAfter(call).map(calleeNameOf);
  if (client && later.some((other) => operationOf(client, other))) return undefined;
  const operation = client ? operationOf(client, name) : undefined;
  if (client && operation) return { client, operation, call };
  const isOfModel = ts.isPropertyAccessExpression(callee) && /^(findOne|findById)$/.test(name);
  return isOfModel && project.callees.of(callee).routines.length === 0
    ? { client: SQL, operation: "read", call }
    : undefined;
}

/** Those that a call of one of the project's functions leads to. A read that most calls do without is left out. */
export function requestsBehind(project: Project, call: ts.CallExpression): Request[] {
  const seen = new Set<Routine>();
  const search = (outer: ts.CallExpression, depth: number): Request[] => {
    const helper = depth > 0 ? project.callees.likelyFunctionOf(outer) : undefined;
    if (!helper || seen.has(helper) || keepsCache(helper)) return [];
    seen.add(helper);
    const evaluated = project.flowOf(helper).steps.flatMap(({ kind, node }) => (kind === "evaluate" ? node : []));
    return evaluated
      .filter(ts.isCallExpression)
      .filter(isWaitedFor)
      .flatMap((inner) => {
        const requests = [requestMadeBy(project, inner) ?? search(inner, depth - 1)].flat();
        return isOptional(inner, helper) ? requests.filter(({ operation }) => operation !== "read") : requests;
      });
  };
  return search(call, MAX_HELPER_DEPTH);
}

/** Whether it runs only on request or as a fallback. The last of several ways to go does not count. */
function isOptional(node: ts.Node, routine: Routine): boolean {
  const isBranch = (inner: ts.Node): boolean | "quit" => {
    const { parent } = inner;
    if (inner === routine) return "quit";
    if (ts.isIfStatement(parent)) return parent.thenStatement === inner && !parent.elseStatement;
    if (ts.isBinaryExpression(parent)) return parent.right === inner && isLogicalOperator(parent.operatorToken.kind);
    return ts.isCatchClause(parent) || (ts.isConditionalExpression(parent) && parent.condition !== inner);
  };
  return ts.findAncestor(node, isBranch) !== undefined;
}

/** Whether its result is awaited, or handed on to code that may await it. */
export function isWaitedFor(call: ts.CallExpression): boolean {
  const { parent } = withWrappers(chainOf(call));
  return (
    ts.isAwaitExpression(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isArrowFunction(parent) ||
    (ts.isArrayLiteralExpression(parent) && /^Promise\./.test(parent.parent.getText())) ||
    (ts.isCallExpression(parent) && calleeNameOf(parent) === "push") ||
    callsAfter(call).some((other) => calleeNameOf(other) === "then")
  );
}

/** The chain of calls that `call` starts, with the `await` in front of it if there is one. */
export function waitFor(call: ts.CallExpression): ts.Expression {
  const { parent } = withWrappers(chainOf(call));
  return ts.isAwaitExpression(parent) ? parent : chainOf(call);
}

/** `call`, with the methods that are called on its result. */
export function chainOf(call: ts.CallExpression): ts.CallExpression {
  return callsAfter(call).at(-1) ?? call;
}

function callsAfter(call: ts.CallExpression): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  for (let { parent } = call; ts.isPropertyAccessExpression(parent) && ts.isCallExpression(parent.parent);) {
    if (parent.parent.expression !== parent) break;
    calls.push(parent.parent);
    parent = parent.parent.parent;
  }
  return calls;
}

export function calleeNameOf({ expression }: ts.CallExpression): string {
  const callee = unwrap(expression);
  return ts.isPropertyAccessExpression(callee) ? callee.name.text : ts.isIdentifier(callee) ? callee.text : "";
}

function operationOf({ methods }: Client, name: string): Operation | undefined {
  return OPERATIONS.find((operation) => methods[operation]?.test(name));
}

function statementIn({ variables }: Project, { arguments: [first] }: ts.CallExpression): Operation | undefined {
  const node = first && variables.trace(first);
  const isText = node && (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node));
  return isText ? OPERATIONS.find((operation) => STATEMENTS[operation].test(node.getText().slice(1))) : undefined;
}

function clientOf(project: Project, callee: ts.Expression, name: string): Client | undefined {
  const apiPath = project.apiPaths.of(callee);
  if (apiPath?.module === GLOBAL && /^((window|globalThis)\.)?fetch$/.test(apiPath.steps.join("."))) return HTTP;
  const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
  const modules = [apiPath?.module, ...(receiver ? modulesBehind(project, receiver) : [])];
  return (
    CLIENTS.find((client) => modules.some((module) => client.modules.test(module ?? "none"))) ??
    CLIENTS.find(
      ({ hallmark }) => hallmark?.methods?.test(name) || hallmark?.receivers?.test(receiver?.getText() ?? ""),
    )
  );
}

/** Where the objects along a chain such as `this.prisma.user` are declared to come from. */
function modulesBehind({ apiPaths, types }: Project, receiver: ts.Expression): (string | undefined)[] {
  const modules = [apiPaths.ofInstalledType(receiver)?.module];
  for (let node = unwrap(receiver); ts.isPropertyAccessExpression(node) || ts.isCallExpression(node);) {
    const object = unwrap(node.expression);
    if (ts.isPropertyAccessExpression(node))
      modules.push(apiPaths.ofField(types.propertyOf(types.of(object), node.name.text)?.valueDeclaration)?.module);
    node = object;
  }
  return modules;
}
