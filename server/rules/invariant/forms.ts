import ts from "typescript";
import type { Payoffs, Worth } from "../../cost/payoffs";
import type { Step } from "../../flow/flow-graph";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { isSafeToSpeculate, runsOnEveryPass, type Target } from "../../invariants/speculation";
import { type Dependency, type Invariant, isSafe, type Judge } from "../../invariants/verdict";
import { useOf } from "../../models/builtins/row";
import { encloses, unwrap } from "../../syntax/nodes";
import { type Movable, movableStatementOf, writeOf } from "./moves";

export type HoistForm =
  /** `const t = e`, after the declarations that it needs. */
  | { readonly kind: "plain"; readonly moved: readonly Movable[] }
  /** The last of the statements is the one that holds the expression. */
  | {
      readonly kind: "statement";
      readonly moved: readonly Movable[];
      readonly name: string;
      readonly servesEquals: boolean;
    }
  /** `t ??= e` where it stood. */
  | { readonly kind: "lazy"; readonly reason: "may not be safe earlier" | "may not be needed" };

interface Subject extends Target {
  readonly node: ts.Expression;
  readonly occurrences: readonly ts.Expression[];
  readonly worth: Worth;
}

/** The plainest form that is safe, unless it would add costly work to the runs in which an option is off. */
export function formOf(
  fn: AnalyzedFunction,
  payoffs: Payoffs,
  subject: Subject,
  verdict: Invariant,
  judge: Judge,
): HoistForm {
  const { node, occurrences, worth, loop, anchor } = subject;
  const variables = verdict.dependencies.map(({ variable }) => variable);
  const statementOf = ({ write }: Dependency): Movable | undefined => {
    const value = write.source.kind === "expression" ? unwrap(write.source.node) : undefined;
    const shared = value && judge(value);
    if (!value || shared?.kind !== "invariant" || (isSafe(verdict) && !isSafe(shared))) return undefined;
    return isSafeToSpeculate(fn, value, subject, variables)
      ? movableStatementOf(fn, write, subject, variables)
      : undefined;
  };
  const moved = verdict.dependencies.map(statementOf);
  if (!moved.every((statement) => !!statement) || !isSafeToSpeculate(fn, node, subject, variables)) {
    return { kind: "lazy", reason: "may not be safe earlier" };
  }
  const isSure = (occurrence: ts.Expression): boolean => {
    const step = fn.lastStepOf(occurrence);
    return !!step && !anchor.isConditional && runsOnEveryPass(fn, step, loop);
  };
  const mayBeWasted = worth.payoff !== "low" && occurrences.every((other) => payoffs.mayGoUnused(other, loop));
  const mayHang = !occurrences.some(isSure) && [node, ...moved].some((part) => matchesPattern(fn, part));
  if (mayBeWasted || mayHang) return { kind: "lazy", reason: "may not be needed" };

  const write = writeOf(fn, node);
  const statement = write && movableStatementOf(fn, write, subject, variables);
  if (!write || !statement) return { kind: "plain", moved };
  const { text: name } = write.node;
  const isHidden = fn
    .identifiersNamed(name)
    .some((other) => !!ts.findAncestor(other, ts.isParameter) && encloses(loop.node, other));
  const servesEquals = write.source.node === node && isBareConstant(statement) && !isHidden;
  return { kind: "statement", moved: [...moved, statement], name, servesEquals };
}

/** A regular expression can take for ever on the very input that a guard keeps from it. */
function matchesPattern(fn: AnalyzedFunction, node: ts.Node): boolean {
  const { callees, summaries, flowOf, types } = fn.project;
  const callsIn = (steps: readonly Step[]): ts.CallExpression[] =>
    steps.map((step) => step.node).filter(ts.isCallExpression);
  const own = callsIn(fn.stepsIn(fn.flow.extents.get(node) ?? { first: 0, end: 0 }));
  const called = own
    .flatMap((call) => [call.expression, ...call.arguments])
    .flatMap((callee) => callees.of(callee).routines);
  const reached = called.flatMap((routine) => [...(summaries.of(routine)?.consulted ?? [])]);
  return [...own, ...reached.flatMap((routine) => callsIn(flowOf(routine).steps))].some((call) =>
    callees
      .of(call.expression)
      .builtins.some(
        ({ row }) =>
          row.self === "match" ||
          (useOf(row, 0).endsWith("pattern") &&
            call.arguments.length > 0 &&
            !types.isOnly(call.arguments[0], "string")),
      ),
  );
}

/** Such a variable has the type of its value wherever it is used. */
function isBareConstant(statement: Movable): boolean {
  if (!ts.isVariableStatement(statement)) return false;
  const { flags, declarations } = statement.declarationList;
  return (flags & ts.NodeFlags.Const) !== 0 && !declarations[0].type;
}
