// What each kind of fix declares ahead of the loop, and what it replaces inside.
import ts from "typescript";
import { reindented } from "../../edits/layout";
import { suggestNames, suggestSetNames } from "../../edits/names";
import { caching, cut, declaration, isSequence, named, replacement, spaceIfWord } from "../../edits/pieces";
import type { Line, Preamble } from "../../edits/preamble";
import { guardBefore } from "../../edits/semicolons";
import { insertion, type TextEdit } from "../../edits/text-edit";
import type { Project } from "../../effects/project";
import type { Substitution } from "../../invariants/substitutions";
import { isConstAssertion, isJavaScript, withParentheses, withWrappers } from "../../syntax/nodes";
import type { Hoist } from "./hoists";

export type Plan = Hoist | Substitution;

export interface Change {
  readonly name: string;
  readonly lines: readonly Line[];
  readonly edits: readonly TextEdit[];
}

export interface Context {
  readonly project: Project;
  readonly preamble: Preamble;
  readonly newName: (suggestions: readonly string[]) => string;
}

/** Undefined if it needs a type that cannot be written at the anchor. */
export function changeFor(plan: Plan, context: Context): Change | undefined {
  if (plan.kind === "hoist") return plan.form.kind === "lazy" ? lazyHoist(plan, context) : plainHoist(plan, context);
  return plan.kind === "includes-to-set" ? setLookup(plan, context) : sharedCollator(plan, context);
}

function plainHoist(
  { node, occurrences, anchor, form }: Hoist,
  { project, preamble, newName }: Context,
): Change | undefined {
  const cuts = form.kind === "lazy" ? [] : form.moved.map((statement) => cut(statement, preamble));
  const lines = cuts.map(({ line }) => line);
  const edits = cuts.map(({ edit }) => edit);
  if (form.kind === "statement") {
    const others = occurrences
      .filter((other) => other !== node)
      .map((other) => replacement(withConstAssertion(other), form.name));
    return {
      name: form.name,
      lines,
      edits: [...edits, ...others.map(({ start, end, text }) => ({ start, end, text }))],
    };
  }
  const value = withConstAssertion(node);
  const needsType = needsTypes(project, node) && project.typeText.dependsOnContext(value);
  const type = needsType ? project.typeText.of(value, anchor.node) : undefined;
  if (needsType && !type) return undefined;
  const name = newName(suggestNames(node));
  const text = reindented(value, preamble.indentation);
  return {
    name,
    lines: [...lines, declaration(node, preamble, name, type, isSequence(value) ? `(${text})` : text)],
    edits: [...edits, ...occurrences.map((occurrence) => replacement(withConstAssertion(occurrence), name))],
  };
}

function lazyHoist({ node, occurrences, anchor }: Hoist, context: Context): Change | undefined {
  const { parent } = withWrappers(node);
  const declared =
    ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? [`cached ${parent.name.text}`] : [];
  const type = (): string | undefined => context.project.typeText.of(withConstAssertion(node), anchor.node);
  return lazily(node, context, [...declared, ...suggestNames(node)], type, (name) =>
    occurrences.flatMap((occurrence) => caching(withConstAssertion(occurrence), name)),
  );
}

function lazily(
  place: ts.Node,
  { project, preamble, newName }: Context,
  suggestions: readonly string[],
  typeOfValue: () => string | undefined,
  editsFor: (name: string) => TextEdit[],
): Change | undefined {
  const isTyped = needsTypes(project, place);
  const type = isTyped ? typeOfValue() : undefined;
  if (isTyped && (!type || type.includes("*/"))) return undefined;
  const name = newName(suggestions);
  const optional = type && (/^(any|unknown)$|(^|\| )undefined$/.test(type) ? type : `${type} | undefined`);
  return { name, lines: [declaration(place, preamble, name, optional)], edits: editsFor(name) };
}

function setLookup({ node, anchor, isLazy }: Substitution, context: Context): Change | undefined {
  const { project, preamble, newName } = context;
  const { expression: list, name: method } = node.expression;
  const has = { start: method.getStart(), end: method.end, text: "has" };
  if (!isLazy) {
    const name = newName(suggestSetNames(list));
    const value = `new Set(${reindented(list, preamble.indentation)})`;
    return {
      name,
      lines: [declaration(node, preamble, name, undefined, value)],
      edits: [replacement(list, name), has],
    };
  }
  const type = (): string | undefined => {
    const [array] = project.types.alternativesOf(project.types.of(list));
    const element = project.typeText.ofType(project.types.elementOf(array), anchor.node);
    return element && `Set<${element}>`;
  };
  // `new Set(undefined)` is an empty set, where `includes` would have thrown.
  const closing = project.trust.isAmong(list, ["Array"]) ? ")" : ".values())";
  return lazily(node, context, suggestSetNames(list), type, (name) => [
    ...caching(list, name, "new Set(", closing),
    has,
  ]);
}

function sharedCollator({ node, isLazy }: Substitution, context: Context): Change | undefined {
  const [other, ...settings] = node.arguments;
  const { text } = node.getSourceFile();
  const span = { start: settings[0].getStart(), end: settings[settings.length - 1].end };
  const value = `new Intl.Collator(${isLazy ? text.slice(span.start, span.end) : reindented(node, context.preamble.indentation, span)})`;
  const start = { start: node.getStart(), end: node.getStart() };
  const operands = [
    { start: node.expression.expression.end, end: other.getStart(), text: ", " },
    { start: other.end, end: node.end - 1, text: "" },
  ];
  if (isLazy) {
    const editsFor = (name: string): TextEdit[] => [
      named(start, `${guardBefore(node)}(`, name, ` ??= ${value}).compare(`),
      ...operands,
    ];
    return lazily(node, context, ["collator"], () => "Intl.Collator", editsFor);
  }
  const name = context.newName(["collator"]);
  const edits = [
    named(start, spaceIfWord(text[start.start - 1]), name, ""),
    insertion(start.start, ".compare("),
    ...operands,
  ];
  return { name, lines: [declaration(node, context.preamble, name, undefined, value)], edits };
}

function needsTypes({ types }: Project, place: ts.Node): boolean {
  return !isJavaScript(place) || types.isCompiled(place.getSourceFile());
}

/** `as const` can only stand on a literal, so it goes where that goes. */
function withConstAssertion(node: ts.Expression): ts.Expression {
  const { parent } = withParentheses(node);
  return isConstAssertion(parent) ? parent : node;
}
