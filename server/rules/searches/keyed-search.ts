import { code, linkToLoop, strong } from "../phrases";
import type { Rule } from "../rule";
import { planByHand } from "./by-hand";
import { deduplicationOf } from "./deduplication";
import { lookupAt } from "./lookup";
import { indexPlanOf } from "./plan";
import { mayBeScan, type ScanNode } from "./scans";
import { mayBeSearch } from "./search";

const REMEDIES = {
  element: "A Map by that key, built once, finds the element at once.",
  position: "A Map of the positions, built once, finds one at once.",
  whether: "A Set of the keys, built once, answers at once.",
  all: "Group the elements by that key once, in a Map.",
};

export const keyedSearch: Rule<ScanNode> = {
  id: "keyed-search",
  documentation: {
    summary: "A loop searches the same list by a key on every pass, where a Map would answer at once.",
    description: `\`find\`, \`findIndex\`, \`some\`, \`filter\` and \`indexOf\` walk the list from its start, so the loop is quadratic.
The fix builds a Map, a Set or groups once, and all searches of that list by that key share it. The first match still
wins, NaN still matches nothing, and further conditions stay as they are.

The index reads the key of every element, where a search stops at its match. So the fix is assumed if that could throw.
An index is a loss for a short list or for a few passes, so nothing is reported where the source shows either.

There is a suggestion without a fix for a search that is written as an inner loop or with lodash, for a predicate with alternatives or
local variables, and for a list from which the loop takes out what it finds.`,
    before: `interface User {
  id: string;
  name: string;
}
export function names(ids: string[], users: User[]) {
  return ids.map((id) => users.find((user) => user.id === id)?.name);
}
`,
    after: `interface User {
  id: string;
  name: string;
}
export function names(ids: string[], users: User[]) {
  const usersById = new Map<string, User>();
  users.forEach((user) => {
    if (!usersById.has(user.id)) {
      usersById.set(user.id, user);
    }
  });
  return ids.map((id) => usersById.get(id)?.name);
}
`,
  },

  mayApply: (node) => mayBeSearch(node) || mayBeScan(node),

  planAt(node, context) {
    const lookup = mayBeSearch(node) && lookupAt(context.verdicts, node);
    if (!lookup) return planByHand(node, ["stays", "shrinks"], context);
    if (lookup.appends.length > 0) return undefined;
    const { search, match, target } = lookup;
    // `list.indexOf(x) !== -1` is `includes` in other words.
    if ((!search.predicate && search.answer === "whether") || deduplicationOf(context.fn, lookup)) return undefined;
    const plan = indexPlanOf(lookup, context);
    return (
      plan && {
        ...plan,
        claim: [code(search.list), " is searched", ...(match.key ? [" by ", code(match.key)] : []), " on every pass"],
        advice: [REMEDIES[search.answer]],
        explanation: [
          strong("A hidden loop."),
          " The list and its keys are invariant in the loop at ",
          linkToLoop(target.loop),
          ", and each pass searches it from the start. An index repays building it after a few dozen passes.",
        ],
      }
    );
  },
};
