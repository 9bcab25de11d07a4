// What the rules for searches have in common: the plan for an index, with one fix for all searches that can share it.
import type ts from "typescript";
import { largestOf } from "../../cost/size";
import { spanWithGuard } from "../../edits/semicolons";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { isSafe } from "../../invariants/verdict";
import { isUnknownCall } from "../../invariants/verdicts";
import { encloses, spanOf, unwrap } from "../../syntax/nodes";
import { loopsUpTo } from "../accumulators";
import { code } from "../phrases";
import type { Plan, PlannedFix, RuleContext } from "../rule";
import { type Form, formOf } from "./form";
import { IndexEdit } from "./index-edit";
import { type Lookup, lookupAt } from "./lookup";
import { mayBeSearch } from "./search";

/** All but the words. Undefined where the source shows the list to be short. */
export function indexPlanOf(lookup: Lookup, context: RuleContext): Omit<Plan, "claim"> | undefined {
  const { fn, payoffs } = context;
  const { call, list } = lookup.search;
  const {
    target: { loop },
    appends,
  } = lookup;
  const form = formOf(fn, lookup);
  const passes = appends.flatMap((append) => loopsUpTo(fn, append, loop)).map((each) => payoffs.passesOf(each));
  const size = largestOf([...passes, ...(form?.built === "empty" ? [] : [payoffs.sizeOf(list)])]);
  const worth = payoffs.of(call, loop, { kind: "search", size });
  if (worth.reason === "short list") return undefined;

  const isListUnknown = lookup.verdict.assumptions.some((it) => isUnknownCall(it) && encloses(list, it.at));
  const forms = form ? sharersOf(form, context) : [];
  const assumptions = forms.flatMap((each) => each.assumptions);
  return {
    node: call,
    loop,
    worth: isListUnknown ? { ...worth, payoff: "low", reason: "unknown cost" } : worth,
    assumptions: assumptions.filter(({ at }, index) => assumptions.findIndex((other) => other.at === at) === index),
    head: spanOf(call.expression),
    operand: unwrap(list),
    hasEarlierTwin: isInComparator(fn, call) && forms.some(({ search }) => search.call.end <= call.pos),
    ...(form && { fix: fixFor(fn, forms) }),
  };
}

/** A comparator searches once for each of its sides. */
function isInComparator(fn: AnalyzedFunction, call: ts.Expression): boolean {
  const step = fn.lastStepOf(call);
  return !!step && /^(sort|toSorted)$/.test(fn.loopsAround(step).at(0)?.callback?.method.text ?? "");
}

function fixFor(fn: AnalyzedFunction, forms: readonly Form[]): PlannedFix {
  const [{ search, target, appends, built }] = forms;
  const edit = new IndexEdit(fn, forms);
  return {
    title:
      appends.length > 0
        ? [`Keep a ${edit.className} beside `, code(search.list)]
        : [`Look up in a ${edit.className} of `, code(search.list), ", built once"],
    anchor: target.anchor.node,
    claims: [...forms.map(({ node }) => spanWithGuard(node)), ...appends.map(({ parent }) => spanOf(parent))],
    ...(built === "lazily" && { whyLazy: "may not be needed, or not be safe earlier" }),
    write: (writer) => edit.write(writer),
  };
}

/** `form`, and the other searches in its loop that the same index can answer without a further assumption. */
function sharersOf(form: Form, { fn, verdicts }: RuleContext): Form[] {
  const forms = [form];
  if (form.verdict.dependencies.length > 0) return forms;
  const calls = new Set(fn.stepsIn(form.target.loop.extent).map(({ node }): ts.Node => node));
  for (const call of calls) {
    if (!mayBeSearch(call) || call.expression.expression.getText() !== form.search.list.getText()) continue;
    const lookup = call === form.search.call ? undefined : lookupAt(verdicts, call);
    const other = lookup?.target.loop === form.target.loop ? formOf(fn, lookup) : undefined;
    const isApart = ({ node }: Form): boolean => !!other && !encloses(node, other.node) && !encloses(other.node, node);
    if (other && forms.every((each) => isApart(each) && canShare(each, other))) forms.push(other);
  }
  return forms;
}

function canShare(a: Form, b: Form): boolean {
  const keyOf = ({ search, match, guards }: Form): string =>
    [...guards, match.key].map((part) => part && search.predicate?.element.textOf(part, "_")).join();
  const valuesOf = ({ contents }: Form): string => (contents === "first" ? "groups" : contents);
  return (
    keyOf(a) === keyOf(b) &&
    a.built === b.built &&
    isSafe(a) === isSafe(b) &&
    b.verdict.dependencies.length === 0 &&
    a.search.predicate?.element.annotation === b.search.predicate?.element.annotation &&
    (a.match.equality === "includes") === (b.match.equality === "includes") &&
    (a.contents === "keys" || b.contents === "keys" || valuesOf(a) === valuesOf(b))
  );
}
