import { code, linkToLoop, strong } from "../phrases";
import type { Rule } from "../rule";
import { planByHand } from "./by-hand";
import { deduplicationOf, seenSetFix } from "./deduplication";
import { lookupAt } from "./lookup";
import { indexPlanOf } from "./plan";
import { mayBeScan, type ScanNode } from "./scans";
import { mayBeSearch } from "./search";

export const growingSearch: Rule<ScanNode> = {
  id: "growing-search",
  documentation: {
    summary:
      "A loop searches the list that it builds, or drops duplicates by searching for each element's first position.",
    description: `Each search walks all that the loop has gathered so far, so the loop is quadratic. The fix keeps a Set or a Map
beside the list, and adds to it after each \`push\`. The list itself, and its order, stay as they are.

There is a fix when each \`push\` is a statement that adds one element. A stack or a queue, which stays short, is left alone.`,
    before: `export function distinct(tags: string[]) {
  const all: string[] = [];
  for (const tag of tags) {
    if (!all.includes(tag)) {
      all.push(tag);
    }
  }
  return all;
}
`,
    after: `export function distinct(tags: string[]) {
  const all: string[] = [];
  const seenTags = new Set<string>();
  for (const tag of tags) {
    if (!seenTags.has(tag)) {
      all.push(tag);
      seenTags.add(tag);
    }
  }
  return all;
}
`,
  },

  mayApply: (node) => mayBeSearch(node) || mayBeScan(node),

  planAt(node, context) {
    const lookup = mayBeSearch(node) && lookupAt(context.verdicts, node);
    if (!lookup) return planByHand(node, ["grows"], context);
    const { search, target, appends, verdict } = lookup;
    const deduplication = appends.length > 0 ? undefined : deduplicationOf(context.fn, lookup);
    const plan = appends.length > 0 || deduplication ? indexPlanOf(lookup, context) : undefined;
    if (!plan) return undefined;
    const fix = deduplication && seenSetFix(context.fn, lookup, deduplication);
    return {
      ...plan,
      ...(fix && { fix, loop: deduplication.loop, assumptions: verdict.assumptions }),
      claim: deduplication
        ? [code(search.list), " is searched once for each of its elements, to find the duplicates"]
        : [code(search.list), " is searched on every pass, and grows with the loop"],
      advice: [
        `Keep a ${search.answer === "whether" || deduplication ? "Set" : "Map"} of the keys so far beside the list.`,
      ],
      explanation: [
        strong("A hidden loop."),
        " Each pass of the loop at ",
        linkToLoop(target.loop),
        " searches what the passes before it have been through, so the time grows with the square of their number.",
      ],
      subsumes: [node],
    };
  },
};
