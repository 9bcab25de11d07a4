import ts from "typescript";
import { UNKNOWN } from "../cost/size";
import type { Change, Writer } from "../edits/draft";
import { siblingsOf } from "../edits/layout";
import { type Binding, expressionFor, keepsComments, naming } from "../edits/printer";
import type { TextEdit } from "../edits/text-edit";
import { conditionOf } from "../flow/loops";
import { indexOf } from "../index/code-index";
import type { AnalyzedFunction, Loop } from "../invariants/analyzed-function";
import { isAssigned, nameOfAccess } from "../syntax/access";
import {
  encloses,
  findAll,
  isAccess,
  isCallee,
  isLogicalOperator,
  isMethodCall,
  isReference,
  type MethodCall,
  withWrappers,
} from "../syntax/nodes";
import { goesNowhere } from "../syntax/operands";
import { routineAround } from "../syntax/routines";
import { isFresh, onlyBorrows } from "./ownership";
import { code, linkToLoop, strong } from "./phrases";
import type { PlannedFix, Rule } from "./rule";
import { isSameReference } from "./searches/lookup";
import { conditionsOf } from "./searches/search";

export const arrayQueue: Rule<MethodCall> = {
  id: "array-queue",
  documentation: {
    summary: "A loop empties an array from the front, which moves all the other elements each time.",
    description: `V8 hides the cost of \`shift()\` for a short array, but not for one of many thousands. The fix leaves the elements where
they are, and counts how many have been taken.

There is a fix for a local array that is only pushed onto, shifted and asked for its length. A loop that waits is left
alone: its queue may live long, and the index would keep all that has ever been in it.`,
    before: `export function reachable(children: number[][]) {
  const found: number[] = [];
  const queue = [0];
  while (queue.length > 0) {
    const node = queue.shift()!;
    found.push(node);
    queue.push(...children[node]);
  }
  return found;
}
`,
    after: `export function reachable(children: number[][]) {
  const found: number[] = [];
  const queue = [0];
  let head = 0;
  while (head < queue.length) {
    const node = queue[head++];
    found.push(node);
    queue.push(...children[node]);
  }
  return found;
}
`,
  },

  mayApply: (node): node is MethodCall =>
    isMethodCall(node, "shift") && node.arguments.length === 0 && isReference(node.expression.expression),

  planAt(node, { fn, payoffs }) {
    const step = fn.lastStepOf(node);
    const queue = node.expression.expression;
    const loop = step && fn.loopsAround(step).find((each) => drains(fn, each, queue));
    if (!loop || fn.project.callees.onlyBuiltinOf(node)?.name !== "Array#shift") return undefined;
    const steps = fn.stepsIn(loop.extent);
    if (steps.some((each) => ts.isAwaitExpression(each.node))) return undefined;

    const grows = findAll(loop.node, ts.isCallExpression).some((call) => isCallOn(fn, call, queue, "push"));
    const fix = indexFix(fn, queue, loop);
    // One that does not grow is mostly a few arguments or the parts of a path, unless it is a local copy of the data.
    if (!grows && (!fix || isMethodCall(fn.project.variables.trace(queue), "split"))) return undefined;
    return {
      node,
      loop,
      worth: payoffs.of(node, loop, { kind: "walk", size: grows ? UNKNOWN : payoffs.sizeOf(queue) }),
      assumptions: [],
      claim: [code(node), " moves all the other elements on every pass"],
      advice: ["Read the queue with an index instead."],
      explanation: [
        strong("A hidden loop."),
        " The loop at ",
        linkToLoop(loop),
        " empties the array from the front. Once that holds many thousands of elements, each of them is moved on every pass.",
      ],
      ...(fix && { fix }),
    };
  },
};

/** Whether the loop goes on as long as the queue has elements. */
function drains(fn: AnalyzedFunction, loop: Loop, queue: ts.Expression): boolean {
  const condition = conditionOf(loop.node);
  const asks = ({ expression, name }: ts.PropertyAccessExpression): boolean =>
    /^(length|shift)$/.test(name.text) && isSameReference(fn, expression, queue);
  // `while (recent.length > limit)` keeps a window.
  const isLimit = ({ parent }: ts.Node): boolean =>
    ts.isBinaryExpression(parent) && !isLogicalOperator(parent.operatorToken.kind) && !emptinessTestOf(parent);
  return (
    !!condition && findAll(condition, ts.isPropertyAccessExpression).some((access) => asks(access) && !isLimit(access))
  );
}

function isCallOn(
  fn: AnalyzedFunction,
  { expression }: ts.CallExpression,
  queue: ts.Expression,
  method: string,
): boolean {
  return (
    ts.isPropertyAccessExpression(expression) &&
    expression.name.text === method &&
    isSameReference(fn, expression.expression, queue)
  );
}

function emptinessTestOf({ operatorToken, right }: ts.BinaryExpression): "empty" | "not empty" | undefined {
  const test = `${operatorToken.getText()} ${right.getText()}`;
  return /^(===? 0|< 1)$/.test(test) ? "empty" : /^(!==? 0|> 0|>= 1)$/.test(test) ? "not empty" : undefined;
}

/** Undefined unless the queue is a local array whose every use can allow for the elements that have been taken. */
function indexFix(fn: AnalyzedFunction, queue: ts.Expression, loop: Loop): PlannedFix | undefined {
  const { variables } = fn.project;
  const variable = ts.isIdentifier(queue) ? variables.of(queue) : undefined;
  const initializer = variable && variables.initializerOf(variable);
  if (!variable || !initializer || !isFresh(fn, initializer) || !variables.isBlockScoped(variable)) return undefined;
  const statement = initializer.parent.parent.parent;
  // The index is declared where the queue is, so that they last equally long.
  const anchor = siblingsOf(statement)?.find((sibling) => encloses(sibling, loop.node));
  if (!anchor || variables.isShared(variable) || variable.owner !== routineAround(anchor) || anchor.pos < statement.end)
    return undefined;
  if (ts.isCaseOrDefaultClause(anchor.parent) || indexOf(fn.routine).dynamicScopes.length > 0) return undefined;

  const uses = fn
    .identifiersNamed(variable.name)
    .filter((name) => variables.of(name) === variable && name.parent !== variable.declaration);
  const changed = uses.filter((use) => !isPush(use));
  const isRead = (use: ts.Identifier): boolean => fn.definitions.readsOf(variable).some(({ node }) => node === use);
  const before = changed.filter((use) => use.end <= anchor.pos);
  if (
    !changed.every(isRead) ||
    before.some((use) => !onlyBorrows(fn, use) || fn.deferred.some(({ node }) => encloses(node, use)))
  )
    return undefined;
  const later = changed.filter((use) => !before.includes(use));
  const editsFor = (head: string): (TextEdit | undefined)[] => later.map((use) => editOf(fn, use, head, loop, later));
  if (editsFor("head").includes(undefined)) return undefined;

  const write = ({ newName }: Writer): Change => {
    const head = newName(["head", `${variable.name} head`]);
    const edits = editsFor(head).flatMap((edit) => (edit ? naming(head, edit) : []));
    return { name: head, lines: [naming(head, { code: `let ${head} = 0` })], edits };
  };
  const claims = editsFor("head").flatMap((edit) => edit ?? []);
  return { title: ["Read ", code(queue), " with an index"], anchor, claims, write };
}

/** The new length that it gives must go unused. */
function isPush({ parent }: ts.Identifier): boolean {
  const isPushed = ts.isPropertyAccessExpression(parent) && parent.name.text === "push" && isCallee(parent);
  const user = parent.parent.parent;
  return (
    isPushed && (ts.isExpressionStatement(user) || (ts.isArrowFunction(user) && isMethodCall(user.parent, "forEach")))
  );
}

function editOf(
  fn: AnalyzedFunction,
  use: ts.Identifier,
  head: string,
  loop: Loop,
  uses: readonly ts.Identifier[],
): TextEdit | undefined {
  const { parent: access, text: queue } = use;
  if (!isAccess(access) || access.expression !== use || access.questionDotToken || isAssigned(access)) return undefined;
  const replace = (node: ts.Expression, code: string, binding: Binding): TextEdit | undefined =>
    keepsComments(node, "") ? expressionFor(node, code, binding) : undefined;
  const hasMore = `${head} < ${queue}.length`;
  const name = nameOfAccess(access);
  const { parent } = access;
  if (name === "0") return replace(access, `${queue}[${head}]`, "call");
  if (name === "length") {
    const test = ts.isBinaryExpression(parent) && parent.left === access ? emptinessTestOf(parent) : undefined;
    if (test)
      return replace(parent as ts.Expression, test === "empty" ? `${head} === ${queue}.length` : hasMore, "comparison");
    const isTested = goesNowhere(access) && !ts.findAncestor(access, ts.isTypeOfExpression);
    return isTested ? replace(access, hasMore, "comparison") : replace(access, `${queue}.length - ${head}`, "loose");
  }
  if (name !== "shift" || !isCallee(access) || access.parent.arguments.length > 0 || access.parent.questionDotToken)
    return undefined;

  const call = access.parent;
  const next = `${queue}[${head}++]`;
  const isAsserted = ts.isNonNullExpression(call.parent);
  // Its type loses `undefined`, which a variable that is declared from it may have needed.
  const isDeclared = ts.isVariableDeclaration(call.parent) && !(call.parent.parent.flags & ts.NodeFlags.Const);
  // A function that is called straight from the array would get that as its `this`.
  const isCalled = isCallee(withWrappers(call)) || ts.isTaggedTemplateExpression(withWrappers(call).parent);
  if (!isSurelyFilled(fn, call, loop, uses) || isDeclared || isCalled)
    return replace(call, `${hasMore} ? ${next} : undefined`, "loose");
  if (ts.isExpressionStatement(call.parent)) return replace(call, `${head}++`, "unary");
  const isNeeded =
    fn.project.types.options.noUncheckedIndexedAccess ||
    !fn.project.types.isAssignable(
      fn.project.types.elementOf(fn.project.types.of(use)),
      fn.project.types.of(call.parent),
    );
  return replace(isAsserted && !isNeeded ? call.parent : call, next, "call");
}

/** Whether the loop's condition has just shown that the queue has an element for `call` to take. */
function isSurelyFilled(
  fn: AnalyzedFunction,
  call: ts.CallExpression,
  loop: Loop,
  uses: readonly ts.Identifier[],
): boolean {
  const step = fn.lastStepOf(call);
  const condition = ts.isDoStatement(loop.node) ? undefined : conditionOf(loop.node);
  if (!step || !condition || fn.loopsAround(step)[0] !== loop || encloses(condition, call) || fn.deferred.length > 0)
    return false;
  const lengths = new Set<ts.Node>(
    uses.flatMap(({ parent }) => (isAccess(parent) && nameOfAccess(parent) === "length" ? parent : [])),
  );
  const showsElement = (test: ts.Expression): boolean =>
    lengths.has(test) ||
    (ts.isBinaryExpression(test) && lengths.has(test.left) && emptinessTestOf(test) === "not empty");
  const shifts = uses.filter(
    (use) => encloses(loop.node, use) && isAccess(use.parent) && nameOfAccess(use.parent) === "shift",
  );
  return (
    shifts.length === 1 &&
    encloses((loop.node as ts.IterationStatement).statement, call) &&
    conditionsOf(condition).some(showsElement)
  );
}
