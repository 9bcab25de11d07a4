// What the front ends know of the rules.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { RULE_DESCRIPTIONS } from "../rules/list";
import type { RuleDescription } from "../rules/rule";

export { loopsDeeperThan } from "../rules/max-depth";
export { RULE_DESCRIPTIONS, type RuleDescription };

export const RULE_IDS: readonly string[] = RULE_DESCRIPTIONS.map(({ id }) => id);

/** The build puts the pages beside the bundles, so a link works offline and is about the version that runs. */
export function pageUrlOf(rule: string): string {
  return pathToFileURL(join(__dirname, "rules", `${rule}.md`)).href;
}

/** In Markdown, without a heading. */
export function helpOn({ id, documentation }: RuleDescription): string {
  const { summary, description, before, after } = documentation;
  const fenced = (language: string, code: string): string => `\`\`\`${language}\n${code.trimEnd()}\n\`\`\``;
  const paragraphs = [
    summary,
    description.trim(),
    "## Before",
    fenced("ts", before),
    "## After",
    fenced("ts", after),
    "## Silence it",
    `Put \`// loop-insight-ignore ${id}\` on the line or above it. For a whole project, say so in \`loop-insight.json\`:`,
    fenced("json", `{ "rules": { "${id}": "off" } }`),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}
