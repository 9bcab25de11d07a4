// One pass of a counted loop as straight code, which peeling and unrolling put outside the loop.
import ts from "typescript";
import type { CountedLoop } from "../../dependence/counted-loops";
import { type Legality, unless } from "../../dependence/legality";
import { chooseName } from "../../edits/names";
import { type Lines, type Replacement, replacing } from "./copier";
import { findAll } from "../../syntax/nodes";
import { type CounterValue, isUseOfCounter, substitution } from "./counter-values";
import { type Knowledge, Specialiser, startsWithOperator } from "./specialiser";
import type { Site } from "./transformation";

export interface Pass {
  readonly lines: Lines;
  /** Present if it has a `break`, which now leaves the statement that the caller must give this label. */
  readonly exit: string | undefined;
  readonly specialiser: Specialiser;
}

/** A `continue` becomes a `break` out of a labelled block, unless it is the last thing that the pass does. */
export function passOf(
  site: Site,
  counted: CountedLoop,
  value: CounterValue,
  truthOf: Knowledge["truthOf"] = () => undefined,
): Pass {
  const { copier, fn } = site;
  const body = counted.node.statement;
  const taken = findAll(fn.routine, ts.isLabeledStatement).map(({ label }) => label.text);
  const [exit, next] = ["loop", "pass"].map((name) => chooseName([name], (other) => taken.includes(other)));
  const used = new Set<string>();

  const retargeted = (jump: ts.BreakOrContinueStatement): Replacement => {
    if (ts.isContinueStatement(jump) && specialiser.lastOf(body) === jump) return replacing(jump);
    const label = ts.isBreakStatement(jump) ? exit : next;
    used.add(label);
    const end = jump.label?.end ?? jump.getStart() + (ts.isBreakStatement(jump) ? "break" : "continue").length;
    return { start: jump.getStart(), end, lines: [`break ${label}`] };
  };
  const specialiser: Specialiser = new Specialiser(site, {
    truthOf,
    substitute: (node) =>
      ts.isBreakOrContinueStatement(node) && targetOf(node) === counted.node
        ? retargeted(node)
        : substitution(site, counted, value, node),
  });

  const contents = specialiser.contentsOf(body);
  const mayJoinLines = startsWithOperator(contents) && !/[;}]$/.test(contents.at(-1) ?? "");
  const needsBlock = used.has(next) || specialiser.declaresIn(body) || mayJoinLines;
  const lines = needsBlock ? copier.block(used.has(next) ? `${next}:` : "", contents) : contents;
  return { lines, exit: used.has(exit) ? exit : undefined, specialiser };
}

/** Each place of a tagged template has an object of its own, which a tag such as lit's `html` compares. */
export function mayBeCopied({ node }: Site): Legality {
  return unless("cannot be copied", findAll(node, ts.isTaggedTemplateExpression).at(0));
}

/** A type can name a variable but no sum, and the compiler rejects `i + 1 ?? 0`. */
export function mayReplaceCounter(site: Site, counted: CountedLoop): Legality {
  const needsName = ({ parent }: ts.Node): boolean =>
    ts.isTypeQueryNode(parent) ||
    (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken);
  return unless("cannot be copied", usesOfCounter(site, counted).find(needsName)?.parent);
}

export function usesOfCounter(site: Site, counted: CountedLoop): ts.Identifier[] {
  return findAll(counted.node.statement, (node) => isUseOfCounter(site, counted, node));
}

/** The loop, `switch` or block that a jump leaves or goes on with. */
function targetOf(jump: ts.BreakOrContinueStatement): ts.Node | undefined {
  const { label } = jump;
  let target = ts.findAncestor(jump, (node) =>
    label
      ? ts.isLabeledStatement(node) && node.label.text === label.text
      : ts.isIterationStatement(node, false) || (ts.isBreakStatement(jump) && ts.isSwitchStatement(node)),
  );
  while (target && ts.isLabeledStatement(target)) target = target.statement;
  return target;
}
