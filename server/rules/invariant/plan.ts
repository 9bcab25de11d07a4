import { code } from "../phrases";
import type { Plan } from "../rule";
import { draftOf } from "./edit";
import type { Hoist } from "./hoists";

export function planOf(hoist: Hoist): Plan {
  const { node, loop, worth, assumptions, occurrences, form } = hoist;
  const title =
    form.kind === "lazy"
      ? ["Hoist ", code(node), ", computing it on first use"]
      : ["Hoist ", code(form.kind === "statement" ? form.name : node), " out of the loop"];
  return {
    node,
    loop,
    worth,
    assumptions,
    claim: [code(node), " is computed again on every pass, with the same result"],
    fix: { ...draftOf(hoist), title, ...(form.kind === "lazy" && { whyLazy: form.reason }) },
    subsumes: occurrences,
    isInvariant: true,
  };
}
