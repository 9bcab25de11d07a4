// What a hoist declares ahead of the loop, and what it replaces inside.
import ts from "typescript";
import { type Change, type Draft, lazily, needsTypes, type Writer } from "../../edits/draft";
import { reindented } from "../../edits/layout";
import { suggestNames } from "../../edits/names";
import { caching, cut, declaration, isSequence, replacement } from "../../edits/pieces";
import { spanWithGuard } from "../../edits/semicolons";
import { isConstAssertion, spanOf, withParentheses, withWrappers } from "../../syntax/nodes";
import type { Hoist } from "./hoists";

export function draftOf(hoist: Hoist): Draft {
  const { anchor, form, occurrences } = hoist;
  return form.kind === "lazy"
    ? { anchor: anchor.node, claims: occurrences.map(spanWithGuard), write: (writer) => lazyHoist(hoist, writer) }
    : {
        anchor: anchor.node,
        claims: [...occurrences, ...form.moved].map(spanOf),
        write: (writer) => plainHoist(hoist, writer),
      };
}

function plainHoist(
  { node, occurrences, anchor, form }: Hoist,
  { project, preamble, newName }: Writer,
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

function lazyHoist({ node, occurrences, anchor }: Hoist, writer: Writer): Change | undefined {
  const { parent } = withWrappers(node);
  const declared =
    ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? [`cached ${parent.name.text}`] : [];
  const type = (): string | undefined => writer.project.typeText.of(withConstAssertion(node), anchor.node);
  return lazily(node, writer, [...declared, ...suggestNames(node)], type, (name) =>
    occurrences.flatMap((occurrence) => caching(withConstAssertion(occurrence), name)),
  );
}

/** `as const` can only stand on a literal, so it goes where that goes. */
function withConstAssertion(node: ts.Expression): ts.Expression {
  const { parent } = withParentheses(node);
  return isConstAssertion(parent) ? parent : node;
}
