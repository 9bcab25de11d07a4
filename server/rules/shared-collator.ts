import ts from "typescript";
import { type Change, lazily, type Writer } from "../edits/draft";
import { reindented } from "../edits/layout";
import { declaration, named, spaceIfWord } from "../edits/pieces";
import { guardBefore, spanWithGuard } from "../edits/semicolons";
import { insertion, type TextEdit } from "../edits/text-edit";
import { throwsOnLiterals } from "../effects/builtin-failure";
import type { Step } from "../flow/flow-graph";
import type { Assumption, Invariant } from "../invariants/verdict";
import { isMethodCall, type MethodCall, spanOf } from "../syntax/nodes";
import { code, linkToLoop, strong } from "./phrases";
import type { Rule } from "./rule";

export const sharedCollator: Rule<MethodCall> = {
  id: "shared-collator",
  documentation: {
    summary: "A loop sets up the same locale comparison on every pass.",
    description: `With options, \`localeCompare\` builds a collator for each comparison. The fix builds one \`Intl.Collator\`.

Without options V8 has a fast path that is quicker than a collator, so such calls are left alone.`,
    before: `export function sorted(names: string[]) {
  return names.toSorted((a, b) => a.localeCompare(b, "en", { numeric: true }));
}
`,
    after: `export function sorted(names: string[]) {
  const collator = new Intl.Collator("en", { numeric: true });
  return names.toSorted((a, b) => collator.compare(a, b));
}
`,
  },

  mayApply: (node): node is MethodCall =>
    isMethodCall(node, "localeCompare") && !ts.isOptionalChain(node) && node.arguments.length === 3,

  planAt(node, { fn, verdicts, payoffs }) {
    const { throwing, trust, variables, types, callees } = fn.project;
    const step = fn.lastStepOf(node);
    if (!step || callees.onlyBuiltinOf(node)?.name !== "String#localeCompare") return undefined;
    const [other, ...settings] = node.arguments;
    const first = fn.flow.extents.get(settings[0])?.first;
    const start = fn.flow.extents.get(node)?.first;
    if (first === undefined || start === undefined || /\/[/*]/.test(node.getText())) return undefined;

    const text = node.expression.expression;
    const isSure = trust.isAmong(text, ["string"]) && types.isOnly(other, "string");
    const isUntyped = !types.isChecked(text) || types.isOnly(text, "any");
    if ((!isSure && !isUntyped) || !variables.isLibraryName("Intl", node)) return undefined;

    // A collator that may be refused is made before the operands are evaluated, so they must do nothing that shows.
    const isLazy = throwsOnLiterals((locale, options) => new Intl.Collator(locale, options), settings);
    const isUnseen = (operand: Step): boolean =>
      operand.kind !== "write" &&
      !throwing.mayFail(operand) &&
      fn.effectsAt(operand).every(({ kind }) => /^(read|work)/.test(kind));
    if (isLazy && !fn.stepsIn({ first: start, end: first }).every(isUnseen)) return undefined;

    const fixed: Invariant = { kind: "invariant", assumptions: [], dependencies: [] };
    const found = verdicts.destinationOf(step, (loop) =>
      isLazy ? verdicts.invarianceOf(node, loop, { first, end: step.index + 1 }) : fixed,
    );
    if (!found) return undefined;
    const { loop, anchor } = found.target;
    const doubts: Assumption[] = isSure ? [] : [{ kind: "is pure", cause: "guess", at: node }];
    return {
      node,
      loop,
      worth: payoffs.of(node, loop, { kind: "heavy call" }),
      assumptions: [...doubts, ...found.verdict.assumptions],
      claim: [code("localeCompare"), " sets up the same collator on every call"],
      explanation: [
        strong("A hidden set-up."),
        " The locale and options are invariant in the loop at ",
        linkToLoop(loop),
        ", so one collator can serve every comparison.",
      ],
      head: spanOf(node.expression),
      fix: {
        title: ["Compare with one Intl.Collator"],
        anchor: anchor.node,
        claims: [isLazy ? spanWithGuard(node) : spanOf(node)],
        ...(isLazy && { whyLazy: "may not be needed, or not be safe earlier" }),
        write: (writer) => comparison(node, isLazy, writer),
      },
    };
  },
};

function comparison(node: MethodCall, isLazy: boolean, writer: Writer): Change | undefined {
  const [other, ...settings] = node.arguments;
  const { text } = node.getSourceFile();
  const span = { start: settings[0].getStart(), end: settings[settings.length - 1].end };
  const value = `new Intl.Collator(${isLazy ? text.slice(span.start, span.end) : reindented(node, writer.preamble.indentation, span)})`;
  const start = { start: node.getStart(), end: node.getStart() };
  const operands = [
    { start: node.expression.expression.end, end: other.getStart(), text: ", " },
    { start: other.end, end: node.end - 1, text: "" },
  ];
  if (isLazy) {
    const editsFor = (name: string): TextEdit[] => [
      named(start, `${guardBefore(node)}(`, name, ` ??= ${value}).compare(`),
      ...operands,
    ];
    return lazily(node, writer, ["collator"], () => "Intl.Collator", editsFor);
  }
  const name = writer.newName(["collator"]);
  const edits = [
    named(start, spaceIfWord(text[start.start - 1]), name, ""),
    insertion(start.start, ".compare("),
    ...operands,
  ];
  return { name, lines: [declaration(node, writer.preamble, name, undefined, value)], edits };
}
