import ts from "typescript";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import { variesIn } from "../../invariants/operands";
import { HTTP } from "../../models/requests";
import { findAll, isAccess, unwrap } from "../../syntax/nodes";
import { goesNowhere } from "../../syntax/operands";
import { isAsync, isRoutine } from "../../syntax/routines";
import type { Plan, Rule, RuleContext } from "../rule";
import { asksForMany, walksItems } from "./loops";
import { calleeNameOf, chainOf, isWaitedFor, type Request, requestMadeBy, requestsBehind, waitFor } from "./requests";
import { wordsFor, wordsForRepeat } from "./words";

/** These run once, and are not edited afterwards. */
const MIGRATION = /[\\/](\w+_)?(migrations?|seed(er)?s?)[\\/.]|[\\/]\d{8,}[^\\/]*$/i;

export const queryPerItem: Rule<ts.Expression> = {
  id: "query-per-item",
  documentation: {
    summary: "A loop makes a query or a request for each element.",
    description: `Each one waits for a round trip, where one query could fetch all rows. The rule knows Prisma, Sequelize,
Mongoose, TypeORM, Knex, SQL that is written out and \`fetch\`, also behind the project's own functions. It names the
batched form, and has no fix.

Loops that page, retry, sleep or already work in batches are left alone, and so are migrations and HTTP requests that
run side by side.`,
    before: `declare const db: { query(sql: string, values: unknown[]): Promise<unknown[]> };

export async function users(ids: string[]) {
  const rows: unknown[] = [];
  for (const id of ids) rows.push(...(await db.query("SELECT * FROM users WHERE id = $1", [id])));
  return rows;
}
`,
    after: `declare const db: { query(sql: string, values: unknown[]): Promise<unknown[]> };

export function users(ids: string[]) {
  return db.query("SELECT * FROM users WHERE id = ANY($1)", [ids]);
}
`,
  },

  mayApply(node): node is ts.Expression {
    const [last] = callsWaitedForBy(node);
    return !!last && waitFor(last) === node && isWaitedFor(last) && isInAsyncCode(last);
  },

  planAt: (node, context) =>
    callsWaitedForBy(node)
      .flatMap((call) => planFor(call, context) ?? [])
      .at(0),
};

/** The calls of the chain that `node` is or awaits, the last one first. */
function callsWaitedForBy(node: ts.Node): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  for (let link = ts.isAwaitExpression(node) ? unwrap(node.expression) : node; ts.isCallExpression(link);) {
    calls.push(link);
    link = ts.isPropertyAccessExpression(link.expression) ? link.expression.expression : link.expression;
  }
  return calls;
}

function planFor(node: ts.CallExpression, context: RuleContext): Plan | undefined {
  const { fn, payoffs } = context;
  const step = fn.lastStepOf(node);
  const [loop] = step ? fn.loopsAround(step) : [];
  if (!step || !loop || MIGRATION.test(node.getSourceFile().fileName) || !walksItems(fn, loop)) return undefined;
  const request = requestAt(fn, node);
  const chain = chainOf(node);
  if (!request || asksForMany(fn, loop, chain)) return undefined;

  const worth = payoffs.of(node, loop, { kind: "request" });
  if (variesIn(fn, loop, chain))
    return isWorthBatching(fn, loop, node, request) ? { ...wordsFor(node, loop, request), worth } : undefined;
  const isRepeat = request.operation === "read" && requestsIn(fn, loop).every(({ operation }) => operation === "read");
  return isRepeat && hasInvariantArguments(context, loop, node) ? { ...wordsForRepeat(node, loop), worth } : undefined;
}

/** Most calls that are returned or pushed give no promise, and their types need not be asked for. */
function isInAsyncCode(call: ts.CallExpression): boolean {
  return (
    !!ts.findAncestor(call, (outer) => {
      if (ts.isCallExpression(outer) && /^(then|all|allSettled)$/.test(calleeNameOf(outer))) return true;
      return ts.isFunctionLike(outer) && isRoutine(outer) && isAsync(outer);
    }) || ts.isAwaitExpression(chainOf(call).parent)
  );
}

/** A helper counts if it only reads, for a result. Any other does far more than a batched query could replace. */
function requestAt({ project }: AnalyzedFunction, call: ts.CallExpression): Request | undefined {
  const own = requestMadeBy(project, call);
  if (own || ts.isExpressionStatement(waitFor(call).parent)) return own;
  const behind = requestsBehind(project, call);
  return behind.every(({ operation }) => operation === "read") ? behind.at(0) : undefined;
}

function isWorthBatching(fn: AnalyzedFunction, loop: Loop, node: ts.CallExpression, request: Request): boolean {
  const { client, operation, call } = request;
  const isConcurrent = !!loop.callback || !ts.isAwaitExpression(waitFor(node));
  if (isConcurrent && (client === HTTP || client.coalesces?.test(calleeNameOf(call)))) return false;
  if (isConcurrent && ts.isCallExpression(loop.node.parent) && calleeNameOf(loop.node.parent) === "$transaction")
    return false;
  if (operation === "read" && call === node) return true;
  // The reads of the loop itself are the place to start, or else its first helper.
  if (requestsIn(fn, loop).some((other) => other.operation === "read")) return false;
  if (operation === "read")
    return callsIn(fn, loop).find((other) => requestAt(fn, other)?.operation === "read") === node;
  if (hasHooks(fn, node)) return false;
  // A write is batched only if it is all that the pass waits for, and needs no answer.
  const waits = fn.stepsIn(loop.extent).filter((step) => ts.isAwaitExpression(step.node));
  const isAlone = waits.every((step) => step.node === waitFor(node) && goesNowhere(step.node));
  return isAlone && (operation !== "update" || setsSameValues(fn, loop, node));
}

/** A model's hooks do not run for a batch. */
function hasHooks({ project }: AnalyzedFunction, { expression: callee }: ts.CallExpression): boolean {
  const model = isAccess(callee) ? project.callees.classIn(callee.expression) : undefined;
  return !!model && /@(Before|After)[A-Z]/.test(model.getText());
}

/** Rows that get different values cannot share a statement. */
function setsSameValues(fn: AnalyzedFunction, loop: Loop, call: ts.CallExpression): boolean {
  const objects = call.arguments.filter(ts.isObjectLiteralExpression);
  const members = objects.flatMap(({ properties }) => [...properties]);
  const values = members.filter(({ name }) => !/^(where|_?id)$/.test(name?.getText() ?? ""));
  const parts = values.flatMap((member) => findAll(member, ts.isIdentifier));
  return values.length > 0 && !parts.some((name) => variesIn(fn, loop, name));
}

/** Those in a loop inside it are that one's. */
function callsIn(fn: AnalyzedFunction, loop: Loop): ts.CallExpression[] {
  const steps = fn.stepsIn(loop.extent).filter((step) => step.kind === "evaluate" && fn.loopsAround(step)[0] === loop);
  return steps
    .map(({ node }) => node)
    .filter(ts.isCallExpression)
    .filter(isWaitedFor);
}

function requestsIn(fn: AnalyzedFunction, loop: Loop): Request[] {
  return callsIn(fn, loop).flatMap((call) => requestMadeBy(fn.project, call) ?? []);
}

function hasInvariantArguments({ verdicts }: RuleContext, loop: Loop, call: ts.CallExpression): boolean {
  return call.arguments.every((argument) => verdicts.invarianceOf(argument, loop).kind === "invariant");
}
