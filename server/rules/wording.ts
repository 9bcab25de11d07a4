// Verdicts and plans in words.
import ts from "typescript";
import type { IdentityUse, OpaqueCause } from "../effects/effect";
import type { Assumption, Blocked } from "../invariants/verdict";
import { isAccess, isCallee, isMethodCall, unwrap } from "../syntax/nodes";
import { code, link, type Phrase, type PhrasePart, plainText } from "./phrases";
import type { Plan, PlannedFix, StatedAssumption } from "./rule";

export function messageOf({ claim, advice, assumptions: [assumption] }: Plan): string {
  const proviso = assumption ? [", assuming that ", ...describeAssumption(assumption)] : [];
  return plainText([...claim, ...proviso, ".", ...(advice ? [" ", ...advice] : [])]);
}

export function titleOf({ title }: PlannedFix, [assumption, ...others]: Plan["assumptions"]): string {
  const more = others.length > 0 ? `, and ${others.length} more` : "";
  return plainText([
    ...title,
    ...(assumption ? [" (assumes that ", ...describeAssumption(assumption), more, ")"] : []),
  ]);
}

export function describeAssumption(assumption: Assumption | StatedAssumption): Phrase {
  if (assumption.kind === "stated") return assumption.clause;
  const { at } = assumption;
  if (assumption.kind === "is plain array") return [code(at), " is a plain array"];
  if (assumption.kind === "is distinct") {
    const [written, read] = [objectOf(at), objectOf(assumption.read)];
    // That an object is not one of its own parts is nothing to ask a reader.
    const [a, b] = [written.getText(), read.getText()];
    const isDirect = written !== at && !`${a}.`.startsWith(`${b}.`) && !b.startsWith(`${a}.`);
    return isDirect
      ? [code(written), " and ", code(read), " are different objects"]
      : [code(at), " does not change ", code(memoryOf(assumption.read))];
  }
  if (assumption.kind === "stays the same")
    return assumption.resource === "file"
      ? ["the file does not change while the loop runs"]
      : ["the loop does not change what ", code(at), " finds in the page"];
  const isCall = ts.isCallExpression(at) || ts.isNewExpression(at);
  const subject = code(isCall ? at.expression : ts.isIterationStatement(at, false) ? objectOf(at) : at);
  if (assumption.kind === "leaves alone") {
    const operands = operandsIn([assumption.read, ...(assumption.otherReads ?? [])]);
    if (assumption.cause === "pause" && !ts.isCallExpression(at))
      return ["nothing changes ", ...operands, ` while this ${ts.isYieldExpression(at) ? "yields" : "awaits"}`];
    if (assumption.isOneOfMany || assumption.cause === "pause")
      return ["nothing that the loop runs changes ", ...operands];
    if (assumption.cause !== "guess" || !isCall)
      return [isCall ? "" : (VERBS[assumption.cause] ?? ""), subject, " does not change ", ...operands];
  }
  if (assumption.cause === "guess" && isCall)
    return isMethodCall(at, ...ARRAY_METHODS)
      ? [code(at.expression.expression), " is an array"]
      : [subject, " is the built-in method"];
  switch (assumption.cause) {
    case "coercion":
      return isCall ? [subject, " converts only primitives"] : ["the values in ", subject, " are primitives"];
    case "accessor":
      return [subject, isCall ? " runs no unknown getter" : " is plain data"];
    case "trap":
      return [subject, " only reads through its Proxy"];
    case "host":
      return [subject, " stays the same"];
    case "iteration":
      return [subject, " iterates over a plain collection"];
    default:
      return [subject, " has no effects and always gives the same result"];
  }
}

/** Of the built-ins, only arrays have these. */
const ARRAY_METHODS = "filter map flatMap find findIndex some every reduce sort push join".split(" ");

/** "`a` or `b`", without what only leads to another of them, and without what is computed from one. */
function operandsIn(reads: readonly ts.Node[]): PhrasePart[] {
  const nodes = reads.map(memoryOf).filter((node) => !isCallee(node));
  const named = nodes.filter((node) => ts.isIdentifier(node) || isAccess(node));
  const texts = [...new Set((named.length > 0 ? named : reads.map(memoryOf)).map((node) => node.getText()))];
  const longest = texts.filter((text) => !texts.some((other) => other.startsWith(`${text}.`)));
  const shown = longest.slice(0, MAX_OPERANDS).flatMap((text, index) => [index > 0 ? " or " : "", code(text)]);
  return longest.length > MAX_OPERANDS ? [...shown, " or what else it reads"] : shown;
}

const MAX_OPERANDS = 2;

const VERBS: Partial<Record<OpaqueCause, string>> = {
  iteration: "iterating over ",
  accessor: "using ",
  host: "using ",
  trap: "using ",
  reaction: "the write to ",
  coercion: "converting the values in ",
};

/** What a step reads: a property by its name, or else the whole object. */
function memoryOf(node: ts.Node): ts.Node {
  return ts.isPropertyAccessExpression(node) ? node : objectOf(node);
}

/** The object that a step reads or writes, as far as its text shows one. */
function objectOf(node: ts.Node): ts.Node {
  if (ts.isForOfStatement(node) || ts.isForInStatement(node) || isAccess(node)) return node.expression;
  if (ts.isArrayLiteralExpression(node)) return node.elements.find(ts.isSpreadElement)?.expression ?? node;
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return node;
  const callee = unwrap(node.expression);
  const receiver = ts.isCallExpression(node) && isAccess(callee) ? callee.expression : undefined;
  if (receiver && !/^([A-Z][a-z]+|JSON)$/.test(receiver.getText())) return receiver;
  const [only, ...others] = node.arguments ?? [];
  if (!only || others.length > 0) return node;
  return ts.isSpreadElement(only) ? only.expression : only;
}

const USES: Readonly<Record<IdentityUse, string>> = {
  stored: "is stored",
  returned: "is returned",
  "passed on": "is handed to code that may keep or change it",
  compared: "is compared by identity",
};

export function describeBlocker(blocked: Blocked): Phrase {
  const place = [" (", link(blocked.at), ")."];
  switch (blocked.reason) {
    case "variable is assigned":
      return [code(blocked.variable.name), " is assigned in the loop", ...place];
    case "closure assigns variable":
      return ["a function that may run during the loop assigns to ", code(blocked.variable.name), ...place];
    case "memory is written":
      return ["the loop changes ", code(memoryOf(blocked.read)), ...place];
    case "operand is handed on":
      return [
        "the loop hands ",
        code(memoryOf(blocked.read)),
        " to code that may well be there to change it",
        ...place,
      ];
    case "result is changed":
      return ["each pass needs an object of its own, since the result is changed or used up", ...place];
    case "result is identified":
      return [`each pass needs an object of its own, since the result ${USES[blocked.how]}`, ...place];
    case "has effect":
      return ["it has an effect besides its result", ...place];
    case "varies":
      return ["it may give another result each time", ...place];
    case "pauses":
      return ["it lets other code run", ...place];
    case "belongs to one pass":
      return ["it uses something that belongs to one pass", ...place];
    case "unsupported":
      return ["the loop runs code that can reach any variable or object", ...place];
  }
}
