// How to parse one function body without the rest of its file.
import ts from "typescript";
import { isAsync, isGenerator, type Routine } from "../../syntax/routines";

export interface Lead {
  /** The code from the root's start to the body's, less the siblings on the way. It puts the parser in place. */
  readonly opening: string;
  /** Equal for two places in which the same body is parsed the same way. */
  readonly setting: string;
}

/** A body further below its root than this has no lead, so that finding all of them takes linear time. */
const MAX_DEPTH = 100;

/** How the parser recovers from an error depends on the lists that it is in, so each of them is opened again. */
export function leadOf(body: ts.Block, root: ts.Node, text: string): Lead | undefined {
  const routine = body.parent as Routine;
  let setting = `${isAsync(routine)} ${isGenerator(routine)}`;
  let opening = text.slice(body.pos, body.getStart());
  let node: ts.Node = body;
  for (let depth = 0; node.parent !== root; node = node.parent) {
    if (++depth > MAX_DEPTH) return undefined;
    const { pos, end, parent } = node;
    const list = ts.forEachChild<ts.TextRange>(
      parent,
      () => undefined,
      (nodes) => (nodes.pos <= pos && end <= nodes.end ? nodes : undefined),
    );
    opening = text.slice(parent.pos, list ? list.pos : pos) + opening;
    setting += `${list ? "," : " "}${parent.kind}`;
  }
  return { setting, opening: ts.isBlock(root) ? `{${opening}` : opening };
}

/** Only these are left of a setting when the code after the body is cut off, such as the parentheses of a call. */
export function listsAround(lead: Lead | undefined): string | undefined {
  return lead?.setting.replace(/ \d+/g, "");
}

export function hasBothBraces(body: ts.Block): boolean {
  return body.statements.pos > body.pos && body.statements.end < body.end;
}
