import ts from "typescript";
import { operandsOf } from "../../syntax/operands";
import { unionOf, type Value } from "../abstract-objects";
import type { Machine } from "./machine";
import { coerce, copyProperties } from "./protocols";

/** React runs neither the component nor the handlers yet. It tells elements apart by identity, so none is shared. */
export function createElement(
  machine: Machine,
  node: ts.JsxElement | ts.JsxSelfClosingElement | ts.JsxFragment,
): Value {
  const props = operandsOf(node).map((operand) => machine.valueOf(operand));
  machine.record({ kind: "varies" });
  if (!machine.project.jsx.onlyAllocates(node.getSourceFile())) return machine.runUnknown("call", unionOf(props));

  const tag = ts.isJsxElement(node) ? node.openingElement : node;
  for (const attribute of ts.isJsxFragment(tag) ? [] : tag.attributes.properties) {
    if (ts.isJsxSpreadAttribute(attribute)) {
      props.push(copyProperties(machine, machine.operand(attribute.expression)));
    } else if (
      attribute.name.getText() === "key" &&
      attribute.initializer &&
      ts.isJsxExpression(attribute.initializer)
    ) {
      const key = attribute.initializer.expression;
      if (key) coerce(machine, machine.operand(key));
    }
  }
  machine.release(unionOf(props), "passed on");
  return new Set([machine.site("foreign")]);
}
