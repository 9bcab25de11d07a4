// Sorts the elements together with their keys, and then takes the keys off again.
import ts from "typescript";
import { needsTypes } from "../../edits/draft";
import { chooseName, suggestNames } from "../../edits/names";
import { named } from "../../edits/pieces";
import { keepsComments } from "../../edits/printer";
import { guardBefore } from "../../edits/semicolons";
import { insertion, type TextEdit } from "../../edits/text-edit";
import type { Project } from "../../effects/project";
import { isBindingName } from "../../syntax/names";
import { continuesChain, findAll, isJavaScript, type MethodCall, spanOf, withParentheses } from "../../syntax/nodes";
import { localNames, suggestElementNames } from "../element-parameter";
import type { Comparator, Key } from "./keys";

export interface Decoration {
  /** The result is copied back into the list, which other code may hold. */
  readonly isInPlace: boolean;
  /** For the lazy form, which computes a key where the comparator first did: what each key starts as. */
  readonly blanks?: readonly string[];
}

/** Undefined if the lazy form cannot be written. */
export function blanksFor(project: Project, call: MethodCall, keys: readonly Key[]): string[] | undefined {
  if (!project.features.has("??=", call) || keys.flat().some(({ node }) => guardBefore(node))) return undefined;
  if (!needsTypes(project, call)) return keys.map(() => "undefined");
  const types = keys.map(([{ node }]) => project.typeText.ofType(project.types.of(node), call));
  const canBeWritten = !isJavaScript(call) && types.every((type) => type && !/=>|\b(any|unknown)\b/.test(type));
  return canBeWritten
    ? types.map((type = "") => `undefined as ${type.replace(/ \| undefined$/, "")} | undefined`)
    : undefined;
}

export function decorated(
  project: Project,
  call: MethodCall,
  { node: comparator, sides }: Comparator,
  keys: readonly Key[],
  { isInPlace, blanks }: Decoration,
): TextEdit[] {
  const { expression: list, name: method } = call.expression;
  const newName = localNames(project, call, []);
  const element = newName(suggestElementNames(list));
  const keyNames: string[] = [];
  for (const key of keys)
    keyNames.push(chooseName(suggestKeyNames(key), (name) => [element, ...keyNames].includes(name)));
  const members = keys
    .map(([{ node, side }], index) => `${keyNames[index]}: ${blanks?.[index] ?? side.textOf(node, element)}`)
    .join(", ");
  const sideNames = sides.map(({ node: { name } }, index) =>
    ts.isIdentifier(name) ? name.text : newName([index ? "b" : "a"]),
  );

  const keyEdits = keys.flatMap((key, index) =>
    key.map(({ node, side }) => {
      const place = keepsComments(withParentheses(node), node.getText()) ? withParentheses(node) : node;
      const before = /[\w$]/.test(place.getSourceFile().text[place.getStart() - 1]) ? " " : "";
      const owner = `${sideNames[sides.indexOf(side)]}.`;
      const [open, close] = blanks ? ["(", ` ??= ${side.textOf(node, owner + element)})`] : [before, ""];
      const edit = named(spanOf(place), open + owner, keyNames[index], close + (continuesChain(node) ? "?" : ""));
      // The user can retype one name: that of the first key.
      return index === 0 ? edit : { ...edit, newNames: [] };
    }),
  );
  const otherUses = sides
    .flatMap((side, index) => side.editsFor(comparator.body, `${sideNames[index]}.${element}`))
    .filter(({ start }) => !keyEdits.some((edit) => edit.start <= start && start < edit.end));
  // A chain with a line for each link gets two more lines.
  const gap = call.getSourceFile().text.slice(list.end, method.getStart() - 1);
  const link = /^\s*$/.test(gap) ? gap : "";
  const annotation = sides[0].node.type ? `: ${sides[0].node.type.getText()}` : "";
  const isAnnotationNeeded = annotation && project.types.isOnly(list, "any") ? annotation : sides[0].annotation;
  return [
    ...(isInPlace ? [insertion(call.getStart(), `Object.assign(${list.getText()}, `)] : []),
    named(
      { start: list.end, end: list.end },
      `${link}.map((${element}${isAnnotationNeeded}) => ({ ${element}, `,
      keyNames[0],
      `${members.slice(keyNames[0].length)} }))`,
    ),
    { ...spanOf(method), text: "sort" },
    ...sides.map(({ node }, index) => ({ ...spanOf(node), text: sideNames[index] })),
    ...keyEdits,
    ...otherUses,
    insertion(call.end, `${link}.map(({ ${element} }) => ${element})${isInPlace ? ")" : ""}`),
  ];
}

function suggestKeyNames([{ node, side }]: Key): string[] {
  const own = findAll(side.node.name, isBindingName).map(({ text }) => text.toLowerCase());
  const words = suggestNames(node)[0]
    .split(" ")
    .map((word) => word.replace(/(?<=\D)\d$/, ""));
  const phrase = words
    .filter((word) => !(ts.isIdentifier(side.node.name) && own.includes(word.toLowerCase())))
    .join(" ");
  return [phrase, "key"];
}
