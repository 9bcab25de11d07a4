// The variables that the head of a `for` declares, when they are declared ahead of it instead.
import ts from "typescript";
import { captureOf, type CountedLoop } from "../../dependence/counted-loops";
import { allOf, type Legality, unless } from "../../dependence/legality";
import { isBindingName } from "../../syntax/names";
import { encloses, findAll } from "../../syntax/nodes";
import type { Lines } from "./copier";
import type { Site } from "./transformation";

type Declarations = readonly ts.VariableDeclaration[];

export function declarationsOf({ initializer }: CountedLoop): Declarations {
  return ts.isVariableDeclarationList(initializer) ? initializer.declarations : [];
}

/** In the head each pass has a binding of its own, which only a closure can tell from one for all passes. */
export function mayLeaveHead({ fn }: Site, declarations: Declarations): Legality {
  const captures = namesOf(declarations).map((name) => captureOf(fn, fn.project.variables.of(name)));
  return allOf(captures.map((capture) => unless("counter is captured", capture)));
}

/** Puts the statements in a block if the variables would meet others of their names. */
export function scoped(
  { fn, anchor, copier }: Site,
  declarations: Declarations,
  statements: readonly Lines[],
): readonly Lines[] {
  const { parent } = anchor.node;
  const scope = ts.isCaseOrDefaultClause(parent) ? parent.parent : parent;
  const isTaken = ({ text }: ts.Identifier): boolean =>
    ts.isSourceFile(scope) ||
    fn.project.variables.isInScope(text, scope) ||
    fn.identifiersNamed(text).some((other) => encloses(scope, other) && !encloses(anchor.node, other));
  return namesOf(declarations).some(isTaken) ? [copier.blockFor(anchor.node, statements.flat())] : statements;
}

function namesOf(declarations: Declarations): ts.Identifier[] {
  return declarations.flatMap(({ name }) => findAll(name, isBindingName));
}
