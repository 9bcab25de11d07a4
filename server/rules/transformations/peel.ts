// Loop peeling: the first pass runs ahead of the loop, and neither needs the tests that tell it from the others.
import ts from "typescript";
import { outcomeOf, passesFrom } from "../../dependence/comparisons";
import { type CountedLoop, countedLoopAt, keepsCounterToItself, setsOnlyCounter } from "../../dependence/counted-loops";
import { allOf, assuming, type Legality, unless } from "../../dependence/legality";
import { isDeclaredIn } from "../../invariants/operands";
import { isBindingName, namesIn } from "../../syntax/names";
import { findAll, withParentheses } from "../../syntax/nodes";
import { routineAround } from "../../syntax/routines";
import { narrowedByAssignments, narrowedByExits, survivesDropping, survivesNarrowing } from "./compile-errors";
import { joined } from "./copier";
import { firstTestOf, shifted, startOf, textOf } from "./counter-values";
import { declarationsOf, mayLeaveHead, scoped } from "./head-variables";
import { mayBeCopied, mayReplaceCounter, passOf, usesOfCounter } from "./passes";
import { type Knowledge, Specialiser } from "./specialiser";
import { NOT_COUNTED, type Site, type Transformation } from "./transformation";

export const peel: Transformation = {
  id: "peel",
  name: "Peeling",

  planAt(site) {
    const { fn, node, anchor, copier, space } = site;
    const counted = countedLoopAt(fn, node);
    if (!counted) return NOT_COUNTED;
    const start = startOf(site, counted);
    const first = passOf(site, counted, start, outcomesOn("first", site));
    const later = new Specialiser(site, { truthOf: outcomesOn("later", site) });
    const others = start.base ? [] : companionsOf(counted);
    const head = { start: counted.start.getStart(), end: (others.at(-1) ?? counted.start).end };
    const rest = later.copy(anchor.node, [{ ...head, lines: [textOf(shifted(start, counted.step))] }]);

    function* conditions(counted: CountedLoop): Iterable<Legality> {
      yield others.length > 0 ? mayLeaveHead(site, others) : setsOnlyCounter(counted);
      yield allOf([keepsCounterToItself(fn, counted), mayBeCopied(site)]);
      yield mayReplaceCounter(site, counted);
      // The start takes the counter's place, so it must mean the same there. A closure has another time or `this`.
      const isInClosure = (use: ts.Node): boolean => routineAround(use) !== routineAround(node);
      yield unless("counter is captured", start.base && usesOfCounter(site, counted).find(isInClosure));
      yield unless("name clash", hiddenNameIn(site, counted));
      yield space.fixed.of(counted.start);
      if (fn.project.types.isOnly(counted.start, "any")) yield assuming({ kind: "is number", at: counted.start });
      const isKept = (use: ts.Node): boolean => !first.specialiser.drops(use);
      yield unless(
        "changes types",
        usesOfCounter(site, counted).find((use) => isKept(use) && isComparedByType(site, use)),
      );
      yield survivesNarrowing(site, narrowedByAssignments(site), isKept);
      yield survivesNarrowing(site, narrowedByExits(site), (use) => !later.drops(use));
      yield* survivesDropping(site, [first.specialiser, later]);
    }
    const guard = `${first.exit ? `${first.exit}: ` : ""}if (${firstTestOf(site, counted)})`;
    return {
      kind: "proposal",
      title: ["Peel off the first pass"],
      gain:
        later.dropped.length > 0
          ? "Expect little or no gain, since the processor predicts the test that goes."
          : "Expect no gain, since no test singles out the first pass.",
      legality: allOf(conditions(counted)),
      write() {
        const peeled = copier.block(guard, [...first.lines, ...rest]);
        if (others.length === 0) return [peeled];
        const declared = copier.copySpan({ start: others[0].getStart(), end: head.end }, []);
        return scoped(site, others, [joined("let ", declared, copier.layout.semicolon), peeled]);
      },
    };
  },
};

/** The `n` of `let i = 0, n = xs.length`, which the first pass needs too. None if one of them uses the counter. */
function companionsOf(counted: CountedLoop): readonly ts.VariableDeclaration[] {
  const [first, ...others] = declarationsOf(counted);
  const isLet = first?.initializer === counted.start && (counted.initializer.flags & ts.NodeFlags.Let) !== 0;
  return isLet && !others.some((other) => namesIn(other).has(counted.counter.name)) ? others : [];
}

function outcomesOn(passes: "first" | "later", { space }: Site): Knowledge["truthOf"] {
  return (test) => {
    const outcome =
      space.loopsAround(test).length > 0 ? outcomeOf(space, test, passesFrom(space, test, passes)) : undefined;
    return outcome?.premises.length === 0 ? outcome.truth : undefined;
  };
}

function hiddenNameIn({ fn, node }: Site, { start }: CountedLoop): ts.Node | undefined {
  return findAll(node, isBindingName).find(
    (name) => namesIn(start).has(name.text) && isDeclaredIn(node, fn.project.variables.of(name)),
  );
}

/** The compiler rejects `0 === 1`, a `case 1` of `switch (0)`, and `2 || x`, be it through a constant. */
function isComparedByType(site: Site, use: ts.Expression): boolean {
  const { types } = site.fn.project;
  const outer = withParentheses(use);
  const { parent } = outer;
  if (!types.isCompiled(use.getSourceFile())) return false;
  const isConstant = ts.isVariableDeclaration(parent) && !!(parent.parent.flags & ts.NodeFlags.Const);
  if (!ts.isBinaryExpression(parent)) return ts.isSwitchStatement(parent) || ts.isCaseClause(parent) || isConstant;
  const operator = parent.operatorToken.getText();
  // The copy has `3` for `i - 1`.
  if (/^[+-]$/.test(operator)) return ts.isNumericLiteral(parent.right) && isComparedByType(site, parent);
  const other = parent.left === outer ? parent.right : parent.left;
  const isLiteral = types.alternativesOf(types.of(other)).every((type) => type.isLiteral());
  return /^(&&|\|\|)$/.test(operator) || (/^[=!]==?$/.test(operator) && isLiteral);
}
