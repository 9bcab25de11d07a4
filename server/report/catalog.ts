// What the front ends know of the rules.
export { RULE_DESCRIPTIONS } from "../rules/list";
export { loopsDeeperThan } from "../rules/max-depth";
export type { RuleDescription } from "../rules/rule";
