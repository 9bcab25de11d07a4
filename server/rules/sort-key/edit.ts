// Sorts the elements together with their keys, and then takes the keys off again.
import ts from "typescript";
import { chooseName, suggestNames } from "../../edits/names";
import { named } from "../../edits/pieces";
import { keepsComments } from "../../edits/printer";
import { insertion, type TextEdit } from "../../edits/text-edit";
import type { Project } from "../../effects/project";
import { isBindingName } from "../../syntax/names";
import { continuesChain, findAll, type MethodCall, spanOf, withParentheses } from "../../syntax/nodes";
import { localNames, suggestElementNames } from "../element-parameter";
import type { Comparator, Key } from "./keys";

/** With `isInPlace`, the result is copied back into the list, which other code may hold. */
export function decorated(
  project: Project,
  call: MethodCall,
  { node: comparator, sides }: Comparator,
  keys: readonly Key[],
  isInPlace: boolean,
): TextEdit[] {
  const { expression: list, name: method } = call.expression;
  const newName = localNames(project, call, []);
  const element = newName(suggestElementNames(list));
  const keyNames: string[] = [];
  for (const key of keys)
    keyNames.push(chooseName(suggestKeyNames(key), (name) => [element, ...keyNames].includes(name)));
  const members = keys.map(([{ node, side }], index) => `${keyNames[index]}: ${side.textOf(node, element)}`).join(", ");
  const sideNames = sides.map(({ node: { name } }, index) =>
    ts.isIdentifier(name) ? name.text : newName([index ? "b" : "a"]),
  );

  const keyEdits = keys.flatMap((key, index) =>
    key.map(({ node, side }) => {
      const place = keepsComments(withParentheses(node), node.getText()) ? withParentheses(node) : node;
      const before = /[\w$]/.test(place.getSourceFile().text[place.getStart() - 1]) ? " " : "";
      const owner = `${before}${sideNames[sides.indexOf(side)]}.`;
      const edit = named(spanOf(place), owner, keyNames[index], continuesChain(node) ? "?" : "");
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
