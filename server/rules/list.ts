import { arrayQueue } from "./array-queue";
import { columnMajor } from "./column-major";
import { copiedAccumulator } from "./copied-accumulator/rule";
import { endlessLoop } from "./endless-loop";
import { invariant } from "./invariant/rule";
import { maxDepth } from "./max-depth";
import { outOfBounds } from "./out-of-bounds";
import { queryPerItem } from "./query-per-item/rule";
import { repeatedInCallee } from "./repeated-in-callee/rule";
import type { Rule, RuleDescription } from "./rule";
import { growingSearch } from "./searches/growing-search";
import { includesToSet } from "./searches/includes-to-set";
import { keyedSearch } from "./searches/keyed-search";
import { sharedCollator } from "./shared-collator";
import { sharedFormatter } from "./shared-formatter";
import { sortKey } from "./sort-key/rule";

/** Where two rules find the same waste, the earlier one reports it. */
export const RULES: readonly Rule[] = [
  invariant,
  growingSearch,
  includesToSet,
  keyedSearch,
  copiedAccumulator,
  sortKey,
  sharedCollator,
  sharedFormatter,
  arrayQueue,
  columnMajor,
  queryPerItem,
  repeatedInCallee,
  endlessLoop,
  outOfBounds,
];

/** The others save time, which is worth little in a test. */
export const RULES_FOR_BUGS: readonly Rule[] = [endlessLoop, outOfBounds];

/** With those that need no plan, since they follow from the loops' depths. */
export const RULE_DESCRIPTIONS: readonly RuleDescription[] = [...RULES, maxDepth];
