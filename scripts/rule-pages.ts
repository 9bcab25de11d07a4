// What is generated from the list of rules: their pages, and the schema of loop-insight.json.
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { helpOn, RULE_DESCRIPTIONS } from "../server/report/catalog";
import { PAYOFFS } from "../shared/payoff";
import { CONFIG_FILE, LEVELS } from "../shared/policy";

export const ROOT = join(__dirname, "..");
export const PAGES = "docs/rules";
export const SCHEMA = "syntaxes/loop-insight.schema.json";

const NOTICE = "<!-- Generated from the rules by `npm run docs`. -->";

/** The text of each, by its path from the root. */
export async function generatedFiles(): Promise<Map<string, string>> {
  const pages = RULE_DESCRIPTIONS.map((rule) => [
    `${PAGES}/${rule.id}.md`,
    `${NOTICE}\n\n# ${rule.id}\n\n${helpOn(rule)}`,
  ]);
  const files = new Map<string, string>();
  for (const [path, text] of [...pages, [`${PAGES}/README.md`, index()], [SCHEMA, JSON.stringify(schema())]]) {
    const filepath = join(ROOT, path);
    files.set(path, await format(text, { ...(await resolveConfig(filepath)), filepath }));
  }
  return files;
}

function index(): string {
  const rows = RULE_DESCRIPTIONS.map(({ id, documentation }) => `| [\`${id}\`](${id}.md) | ${documentation.summary} |`);
  return [NOTICE, "", "# Rules", "", "| Rule | What it reports |", "| --- | --- |", ...rows.sort(), ""].join("\n");
}

function schema(): object {
  const rules = RULE_DESCRIPTIONS.map(({ id, documentation }) => [
    id,
    { description: documentation.summary, enum: LEVELS },
  ]);
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: CONFIG_FILE,
    type: "object",
    additionalProperties: false,
    properties: {
      $schema: { type: "string" },
      exclude: {
        description: "Files and folders to leave alone, relative to this file. A leading ! takes a pattern back.",
        type: "array",
        items: { type: "string", minLength: 1 },
      },
      minPayoff: { description: "The least that a fix must save to be reported.", enum: PAYOFFS },
      maxDepth: { description: "Loops nested deeper than this are findings.", type: "integer", minimum: 0 },
      rules: {
        description: 'By rule: "off" reports nothing, "suggest" never fails a check, and "error" always does.',
        type: "object",
        additionalProperties: false,
        properties: Object.fromEntries(rules),
      },
    },
  };
}
