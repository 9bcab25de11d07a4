import ts from "typescript";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { isFunctionLiteral, isLogicalOperator, withWrappers } from "../../syntax/nodes";
import { code } from "../phrases";
import { BY_HAND } from "../plan-hover";
import type { Plan } from "../rule";
import { draftOf } from "./edit";
import type { Hoist, Hoists } from "./hoists";

/** The hoist of `node` or, where it is repeated for nothing but may not simply move, what to do by hand. */
export function planFor(hoists: Hoists, node: ts.Expression): Plan | undefined {
  const hoist = hoists.of(node);
  if (hoist) return planOf(hoist);
  const { verdicts, fn } = hoists;
  const reach = verdicts.reachOf(node);
  const step = fn.lastStepOf(node);
  if (!reach || !step || isFunctionLiteral(node)) return undefined;
  const receiver =
    reach.kind === "blocked" && reach.reason === "result is identified" ? receiverOf(fn, node) : undefined;
  if (reach.kind === "blocked" && (!receiver || isCopy(fn, node))) return undefined;

  const [loop] = fn.loopsAround(step);
  const verdict = verdicts.invarianceOf(node, loop);
  if (verdict.kind === "blocked") return undefined;
  // The condition on the receiver stands for what must be assumed of it.
  const assumptions = verdict.assumptions.filter(({ at }) => !receiver || at !== receiver.parent);
  return {
    node,
    loop,
    worth: hoists.worthOf(node, verdict, loop),
    assumptions,
    claim: [code(node), " is computed again on every pass, with ", receiver ? "an equal result" : "the same result"],
    advice: receiver ? ["If ", code(receiver), " does not change it, compute it once, ahead of the loop."] : BY_HAND,
    subsumes: [node],
  };
}

/** The function or the component that is handed the value of `node`, or of the constant that holds it. */
function receiverOf(fn: AnalyzedFunction, node: ts.Expression): ts.Node | undefined {
  const outer = withWrappers(node);
  const { parent } = outer;
  const isChoice = ts.isBinaryExpression(parent)
    ? isLogicalOperator(parent.operatorToken.kind)
    : ts.isConditionalExpression(parent) && parent.condition !== outer;
  if (isChoice) return receiverOf(fn, parent as ts.Expression);
  if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) return parent.parent.parent.parent.tagName;
  if (ts.isCallExpression(parent) && parent.expression !== outer)
    return fn.project.callees.of(parent.expression).builtins.length === 0 ? parent.expression : undefined;
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name)) return undefined;
  const uses = fn.definitions.readsOf(fn.project.variables.of(parent.name));
  return uses
    .flatMap(
      (use) => (use.kind === "read" && !ts.isVariableDeclaration(use.node.parent) && receiverOf(fn, use.node)) || [],
    )
    .at(0);
}

/** Whoever hands on a plain copy mostly means each receiver to have its own. */
function isCopy({ project }: AnalyzedFunction, node: ts.Expression): boolean {
  if (!ts.isCallExpression(node)) return true;
  const name = project.callees.onlyBuiltinOf(node)?.name ?? node.expression.getText();
  return /^(Array(#slice|#concat|\.from)|Object\.assign|JSON#parse)$|clone|copy|create|^make|^new/i.test(name);
}

export function planOf(hoist: Hoist): Plan {
  const { node, loop, worth, assumptions, occurrences, form } = hoist;
  const title =
    form.kind === "lazy"
      ? ["Hoist ", code(node), ", computing it on first use"]
      : ["Hoist ", code(form.kind === "statement" ? form.name : node), " out of the loop"];
  return {
    node,
    loop,
    worth,
    assumptions,
    claim: [code(node), " is computed again on every pass, with the same result"],
    fix: { ...draftOf(hoist), title, ...(form.kind === "lazy" && { whyLazy: form.reason }) },
    subsumes: occurrences,
    isInvariant: true,
  };
}
