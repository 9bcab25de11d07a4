import { endlessLoop } from "./endless-loop";
import { includesToSet } from "./includes-to-set";
import { invariant } from "./invariant/rule";
import { maxDepth } from "./max-depth";
import type { Rule, RuleDescription } from "./rule";
import { sharedCollator } from "./shared-collator";

/** Where two rules find the same waste, the earlier one reports it. */
export const RULES: readonly Rule[] = [invariant, includesToSet, sharedCollator, endlessLoop];

/** With those that need no plan, since they follow from the loops' depths. */
export const RULE_DESCRIPTIONS: readonly RuleDescription[] = [...RULES, maxDepth];
