import type ts from "typescript";
import { applyEdits } from "../../server/edits/text-edit";
import type { Insight } from "../../server/report/insight";
import type { Finding, Fix, Phrase, RoutineReport } from "../../server/report/report";
import { nodeCovering, type Span } from "../../server/syntax/nodes";
import type { Payoff } from "../../shared/payoff";
import type { Case } from "../support/cases";
import { countEvaluations } from "../support/execute";
import { compile, type Files, insightOf, MAX_ROUNDS, reportOf, sourceOf, STRICT } from "../support/program";

/** A case, with what the analysis says about it. */
export class Subject {
  readonly program: ts.Program;
  readonly file: ts.SourceFile;
  readonly insight: Insight;
  /** At every payoff. */
  readonly report: RoutineReport;
  /** Those that selecting the mark brings up. */
  readonly fixes: readonly Fix[];

  constructor(readonly testCase: Case) {
    this.program = compile(testCase.files, optionsFor(testCase));
    this.file = sourceOf(this.program, testCase.entry);
    this.insight = insightOf(this.program);
    this.report = reportOf(this.insight, this.file, "low");
    this.fixes = this.insight.fixesAt(this.file, testCase.mark);
  }

  textAfter(fix: Fix): string {
    return applyEdits(this.file.text, fix.edits);
  }

  textAfterHoistAll(minPayoff: Payoff): string {
    let { insight, file } = this;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const { count, edits } = insight.hoistRound(file, { minPayoff });
      if (count === 0) return file.text;
      const program = compile(this.filesWith(applyEdits(file.text, edits)), this.program.getCompilerOptions());
      insight = insightOf(program);
      file = sourceOf(program, this.testCase.entry);
    }
    throw new Error(`Hoist-all does not come to an end:\n${file.text}`);
  }

  filesWith(entryText: string): Files {
    return { ...this.testCase.files, [this.testCase.entry]: entryText };
  }

  coversMark({ span }: { span: Span }): boolean {
    return span.start <= this.testCase.mark.start && this.testCase.mark.end <= span.end;
  }

  findingsAtMark(): Finding[] {
    const { start, end } = this.testCase.mark;
    return this.report.findings.filter(({ span }) => span.start < end && start < span.end);
  }

  /** Whether the marked expression still runs after the fix, but less often. */
  saves(fix: Fix): boolean {
    const marked = nodeCovering(this.file, this.testCase.mark);
    const after = countEvaluations(this.filesWith(this.textAfter(fix)), marked);
    return after > 0 && after < countEvaluations(this.testCase.files, marked);
  }

  /** The fix that `plain`, `lazy`, `title:` and `>>>` speak of. */
  chosenFix(): Fix | undefined {
    const [named] = this.testCase.expectations.flatMap((field) =>
      this.fixes.filter(({ transformation }) => field.startsWith(`${transformation}: `)),
    );
    return named ?? this.fixes.find((fix) => this.coversMark(fix)) ?? this.fixes[0];
  }

  /** The hover at the start of the mark, as text. Code stands in backticks, and a link reads "line 12". */
  hover(): string | undefined {
    return this.insight
      .explain(this.file, this.testCase.mark.start)
      ?.sections.map((section) => {
        if (section.kind === "code") return section.text;
        if (section.kind === "paragraph") return this.textOf(section.phrase);
        return section.items.map((item) => `- ${this.textOf(item)}`).join("\n");
      })
      .join("\n");
  }

  private textOf(phrase: Phrase): string {
    const words = phrase.map((part) => {
      if (typeof part === "string") return part;
      if (part.kind !== "place") return part.kind === "code" ? `\`${part.text}\`` : part.text;
      const { fileName } = part.place;
      return `${fileName === this.file.fileName ? "line " : `${fileName.split("/").pop()}:`}${part.line + 1}`;
    });
    return words.join("");
  }
}

function optionsFor({ settings, files }: Case): ts.CompilerOptions {
  const usesNode = Object.values(files).some((text) => /["']node:/.test(text));
  return {
    ...STRICT,
    strict: !settings.includes("loose"),
    types: usesNode ? ["node"] : [],
    ...(settings.includes("checked") && { checkJs: true, noUnusedLocals: true, noUncheckedIndexedAccess: true }),
  };
}
