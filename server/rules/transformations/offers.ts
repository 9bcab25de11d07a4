// Asks each transformation about one loop, and turns the answers into fixes, refusals and a part of the hover.
import ts from "typescript";
import { withoutFalsePremises } from "../../dependence/counterexamples";
import { IterationSpace } from "../../dependence/iteration-space";
import { allOf, type Obstacle, unless } from "../../dependence/legality";
import { keywordSpanOf } from "../../flow/loops";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { anchorOf } from "../../invariants/anchor";
import { directivesAround } from "../../syntax/directives";
import { type Span, spanOf, touches } from "../../syntax/nodes";
import { link, list, paragraph, type Phrase, type Section, strong } from "../phrases";
import type { Plan, PlannedFix } from "../rule";
import { describeAssumption } from "../wording";
import { Copier } from "./copier";
import { TRANSFORMATIONS } from "./list";
import { assumptionsOf, describeObstacle, placeOf } from "./refusals";
import type { Inapplicable, Site, Transformation } from "./transformation";

export type Offer = Accepted | Obstacle | Inapplicable;

export interface Accepted {
  readonly kind: "accepted";
  readonly fix: PlannedFix;
  readonly assumptions: Plan["assumptions"];
  readonly gain: string;
}

/** In characters. Nobody wants copies of a longer loop, and its hover should not wait for them. */
const MAX_LENGTH = 8000;

/** The loop statement that has a cursor in its head, or a selection that starts on its keyword. It needs no types. */
export function loopHeadedAt(node: ts.Node, { start, end }: Span): ts.IterationStatement | undefined {
  const isMeant = (loop: ts.Node): loop is ts.IterationStatement => {
    if (!ts.isIterationStatement(loop, false)) return false;
    return start <= (start === end ? loop.statement.pos : keywordSpanOf(loop).end);
  };
  return ts.findAncestor(node, (outer): outer is ts.IterationStatement => isMeant(outer));
}

export function siteAt(fn: AnalyzedFunction, node: ts.Node): Site | undefined {
  const loop = fn.loops.find((other) => other.node === node);
  const anchor = loop && node.end - node.getStart() <= MAX_LENGTH ? anchorOf(fn, loop) : undefined;
  if (!loop || !anchor || !ts.isIterationStatement(node, false)) return undefined;
  return { fn, loop, node, anchor, space: new IterationSpace(fn, loop), copier: new Copier(anchor.node) };
}

export function offersAt(fn: AnalyzedFunction, node: ts.Node): { transformation: Transformation; offer: Offer }[] {
  const site = siteAt(fn, node);
  return site
    ? TRANSFORMATIONS.map((transformation) => ({ transformation, offer: offerOf(transformation, site) }))
    : [];
}

export function offerOf(transformation: Transformation, site: Site): Offer {
  const { fn, node, anchor, copier } = site;
  const proposal = transformation.planAt(site);
  if (proposal.kind !== "proposal") return proposal;
  const layout = unless("has directive", hasDirective(site) ? node : undefined);
  const legality = withoutFalsePremises(fn.project, allOf([proposal.legality, layout]));
  if (legality.kind === "obstacle") return legality;
  const fix: PlannedFix = {
    title: proposal.title,
    anchor: anchor.node,
    claims: [spanOf(anchor.node)],
    write: ({ newName }) => ({ lines: [], edits: [copier.replaceWith(proposal.write(newName))] }),
  };
  return { kind: "accepted", fix, assumptions: assumptionsOf(legality.premises), gain: proposal.gain };
}

export function reasonAgainst(offer: Obstacle | Inapplicable): Phrase {
  return offer.kind === "obstacle" ? describeObstacle(offer) : [offer.why];
}

/** What can be done to the loop and to what gain, and what is refused though the loop has the shape for it. */
export function explainTransformations(fn: AnalyzedFunction, node: ts.Node): Section[] {
  const items = offersAt(fn, node).flatMap(({ transformation: { name }, offer }): Phrase[] => {
    if (offer.kind === "inapplicable" || (offer.kind === "obstacle" && offer.reason === "not counted")) return [];
    if (offer.kind === "obstacle")
      return [[strong(name), " is refused: ", ...describeObstacle(offer), " (", placeOf(offer), ")."]];
    const clauses = offer.assumptions.flatMap((assumption, position) => [
      position === 0 ? " assumes that " : ", and that ",
      ...describeAssumption(assumption),
      " (",
      link(assumption.at),
      ")",
    ]);
    return [[strong(name), ...(clauses.length > 0 ? clauses : [" is safe"]), `. ${offer.gain}`]];
  });
  return items.length > 0 ? [paragraph("Refactorings:"), ...list(items)] : [];
}

/** The compiler's directives must hide an error in every copy. Others must not lose a line that is rewritten. */
function hasDirective({ anchor: { node } }: Site): boolean {
  const { text } = node.getSourceFile();
  return directivesAround(node).some(
    ({ comment, scope, governed }) =>
      scope === "line" &&
      touches(node, governed) &&
      /@ts-|\b(if|else|for|while|do|continue)\b/.test(
        text.slice(Math.min(comment.start, governed.start), governed.end),
      ),
  );
}
