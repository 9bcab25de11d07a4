import ts from "typescript";
import type { Worth } from "../../cost/payoffs";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { isSafeToSpeculate, runsOnEveryPass, type Target } from "../../invariants/speculation";
import { type Dependency, type Invariant, isSafe, type Judge } from "../../invariants/verdict";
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

/** The plainest form that is safe, and that adds no costly work to a run which did without it. */
export function formOf(fn: AnalyzedFunction, subject: Subject, verdict: Invariant, judge: Judge): HoistForm {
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
  const isNeeded = (occurrence: ts.Expression): boolean => {
    const step = fn.lastStepOf(occurrence);
    return !!step && !anchor.isConditional && runsOnEveryPass(fn, step, loop);
  };
  if (worth.payoff !== "low" && !occurrences.some(isNeeded)) return { kind: "lazy", reason: "may not be needed" };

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

/** Such a variable has the type of its value wherever it is used. */
function isBareConstant(statement: Movable): boolean {
  if (!ts.isVariableStatement(statement)) return false;
  const { flags, declarations } = statement.declarationList;
  return (flags & ts.NodeFlags.Const) !== 0 && !declarations[0].type;
}
