// The parts of a hover that all rules have in common.
import { rewrite } from "../edits/rewrite";
import type { Project } from "../effects/project";
import { code, link, list, paragraph, type Section } from "./phrases";
import type { Plan, PlannedFix } from "./rule";
import { describeAssumption } from "./wording";

export function explainPlan(project: Project, { explanation = [], assumptions, fix, advice }: Plan): Section[] {
  const remedy = fix ? explainFix(project, fix) : advice ? [paragraph(...advice)] : [];
  return [paragraph(...explanation), ...explainAssumptions(assumptions), ...remedy];
}

export function explainAssumptions(assumptions: Plan["assumptions"]): Section[] {
  const items = assumptions.map((assumption) => [...describeAssumption(assumption), " (", link(assumption.at), ")"]);
  return items.length > 0 ? [paragraph("This assumes that:"), ...list(items)] : [];
}

export function explainFix(project: Project, fix: PlannedFix | undefined): Section[] {
  const change = fix && rewrite(project, [fix]).changes.get(fix);
  if (!fix || !change)
    return [
      paragraph("There is no quick fix: no place ahead of the loop would keep the code and its types as they are."),
    ];
  if (change.lines.length === 0) return [];
  const text = change.lines.map((line) => `${line.code};`).join("\n");
  const lead = fix.whyLazy
    ? [
        `It ${fix.whyLazy}, so the fix computes it on first use, with `,
        code(`${change.name} ??=`),
        ", and puts this ahead of the loop:",
      ]
    : ["The fix puts this ahead of the loop:"];
  return [paragraph(...lead), { kind: "code", text }];
}
