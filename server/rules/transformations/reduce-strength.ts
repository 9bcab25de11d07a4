// Strength reduction: a multiple of the counter becomes an induction variable of its own, which goes up by a sum.
import ts from "typescript";
import { arrayKindOf } from "../../dependence/arrays";
import { type CountedLoop, countedLoopAt, mostPassesOf } from "../../dependence/counted-loops";
import { valueNumberOf } from "../../dependence/fixed-values";
import { allOf, type Legality, unless } from "../../dependence/legality";
import { asInteger, integerIn, magnitudeOf } from "../../dependence/magnitudes";
import { replacement } from "../../edits/pieces";
import { isSafeToSpeculate } from "../../invariants/speculation";
import { withParentheses } from "../../syntax/nodes";
import { routineAround } from "../../syntax/routines";
import { code } from "../phrases";
import type { Replacement } from "./copier";
import { advanceOf } from "./counter-values";
import { usesOfCounter } from "./passes";
import {
  bestOf,
  inapplicable,
  isOfOnePass,
  NOT_COUNTED,
  type Proposal,
  type Site,
  type Transformation,
} from "./transformation";

/** `counter * factor`, or the reverse. */
interface Product {
  readonly node: ts.BinaryExpression;
  readonly factor: ts.Expression;
}

export const reduceStrength: Transformation = {
  id: "reduce-strength",
  name: "Strength reduction",

  planAt(site) {
    const counted = countedLoopAt(site.fn, site.node);
    if (!counted) return NOT_COUNTED;
    const products = productsIn(site, counted);
    const keyOf = ({ factor }: Product): string => valueNumberOf(site.fn.project, factor);
    const groups = [...new Set(products.map(keyOf))].map((key) => products.filter((product) => keyOf(product) === key));
    return (
      bestOf(groups.map((equals) => proposalFor(site, counted, equals))) ??
      inapplicable("it does not multiply its counter by a number from outside")
    );
  },
};

function productsIn(site: Site, counted: CountedLoop): Product[] {
  const { fn, node: loop } = site;
  return usesOfCounter(site, counted).flatMap((use) => {
    const { parent: node } = use;
    if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.AsteriskToken) return [];
    const factor = node.left === use ? node.right : node.left;
    return !isOfOnePass(site, factor) && fn.lastStepOf(node) && routineAround(node) === routineAround(loop)
      ? [{ node, factor }]
      : [];
  });
}

function proposalFor(site: Site, counted: CountedLoop, products: readonly Product[]): Proposal {
  const { fn, anchor, copier } = site;
  const { start, step, counter, initializer, update } = counted;
  const [{ node, factor }] = products;
  const areSubscripts = products.every((product) => isSubscript(site, product.node));
  return {
    kind: "proposal",
    title: ["Turn ", code(node), " into a running sum"],
    gain: "Expect no gain, since a multiplication takes the processor hardly longer than an addition.",
    legality: allOf(conditionsOn(site, counted, products[0], areSubscripts)),
    write(newName) {
      const name = newName(areSubscripts ? ["offset", `${counter.name} offset`] : [`scaled ${counter.name}`]);
      const text = copier.copy(factor).join(copier.layout.lineEnd);
      const first = integerIn(fn.project, start) === 0 ? "0" : copier.copy(node).join(copier.layout.lineEnd);
      const advance = ts.isNumericLiteral(factor)
        ? advanceOf(name, step * Number(factor.text))
        : `${name} ${step > 0 ? "+" : "-"}= ${text}${Math.abs(step) > 1 ? ` * ${Math.abs(step)}` : ""}`;
      const after = ({ end }: ts.Node, line: string): Replacement => ({
        start: end,
        end,
        lines: [line],
      });
      const uses = products.map((product) => replacement(product.node, name));
      return [
        copier.copy(anchor.node, [
          after(initializer, `, ${name} = ${first}`),
          after(update, `, ${advance}`),
          ...uses.map(({ start, end, text }) => ({ start, end, lines: [text] })),
        ]),
      ];
    },
  };
}

/**
 * A sum of integers is exact below 2⁵³, and only a positive factor gives the same sign of zero. Neither matters in a
 * subscript, where it is enough that both factors are integers.
 */
function* conditionsOn(
  site: Site,
  counted: CountedLoop,
  { node, factor }: Product,
  isSubscript: boolean,
): Iterable<Legality> {
  const { fn, space } = site;
  const { project } = fn;
  const { start, step, initializer } = counted;
  yield unless("counter outlives loop", ts.isVariableDeclarationList(initializer) ? undefined : initializer);
  const constant = integerIn(project, factor) ?? 0;
  const largest = constant * ((magnitudeOf(project, start) ?? Infinity) + Math.abs(step) * mostPassesOf(fn, counted));
  const isExact = constant > 0 && largest <= Number.MAX_SAFE_INTEGER;
  const isNumber = space.affineOf(factor) !== undefined;
  yield space.fixed.of(factor);
  yield unless("inexact product", isExact || (isSubscript && isNumber) ? undefined : node);
  yield unless("not safe earlier", isSafeToSpeculate(fn, factor, site, []) ? undefined : factor);
  yield allOf([asInteger(project, start), asInteger(project, factor)]);
}

/** Whether the value serves only to index an array, be it as a term of a sum or through a constant. */
function isSubscript(site: Site, node: ts.Expression): boolean {
  const { fn } = site;
  const { variables } = fn.project;
  const outer = withParentheses(node);
  const { parent } = outer;
  if (ts.isElementAccessExpression(parent))
    return parent.argumentExpression === outer && !!arrayKindOf(fn.project, parent.expression);
  if (ts.isBinaryExpression(parent)) return /^[-+*]$/.test(parent.operatorToken.getText()) && isSubscript(site, parent);
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name)) return false;
  const variable = variables.of(parent.name);
  const uses = fn.usesOf(variable).filter((use) => use !== parent.name);
  return variables.isConstant(variable) && uses.every((use) => use.pos >= parent.end && isSubscript(site, use));
}
