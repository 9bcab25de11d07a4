import ts from "typescript";
import { type Change, lazily, type Writer } from "../edits/draft";
import { declaration, isSequence } from "../edits/pieces";
import { expressionFor, keepsComments, naming, Printer } from "../edits/printer";
import { spanWithGuard } from "../edits/semicolons";
import type { TextEdit } from "../edits/text-edit";
import { throwsOnLiterals } from "../effects/builtin-failure";
import type { Project } from "../effects/project";
import type { Step } from "../flow/flow-graph";
import type { AnalyzedFunction } from "../invariants/analyzed-function";
import { nameOfKey } from "../syntax/access";
import { isMethodCall, type MethodCall, spanOf } from "../syntax/nodes";
import { operandsOf } from "../syntax/operands";
import { isDataMember } from "./ownership";
import { code, linkToLoop, strong } from "./phrases";
import { type Rule, stated } from "./rule";

export const sharedFormatter: Rule<MethodCall> = {
  id: "shared-formatter",
  documentation: {
    summary: "A loop sets up the same number or date format on every pass.",
    description: `With options, \`toLocaleString\`, \`toLocaleDateString\` and \`toLocaleTimeString\` build a formatter for each call. The
fix builds one \`Intl.NumberFormat\` or \`Intl.DateTimeFormat\`, and spells out the fields that the method would have added.

The fix for a date assumes that it is valid: the method prints "Invalid Date", where a formatter throws. Without options
V8 keeps the last formatter by itself, so such calls are left alone.`,
    before: `export function prices(amounts: number[]) {
  return amounts.map((amount) => amount.toLocaleString("en-US", { style: "currency", currency: "EUR" }));
}
`,
    after: `export function prices(amounts: number[]) {
  const currencyFormat = new Intl.NumberFormat("en-US", { style: "currency", currency: "EUR" });
  return amounts.map((amount) => currencyFormat.format(amount));
}
`,
  },

  mayApply: (node): node is MethodCall =>
    isMethodCall(node, "toLocaleString", "toLocaleDateString", "toLocaleTimeString") && node.arguments.length === 2,

  planAt(node, { fn, verdicts, payoffs }) {
    const { types, trust, variables } = fn.project;
    const step = fn.lastStepOf(node);
    const first = fn.flow.extents.get(node.arguments[0])?.first;
    const format = step && formatOf(fn.project, node);
    if (!step || !format || first === undefined) return undefined;

    // The call itself reads the date too, which may change. So it counts only for settings that are objects from elsewhere.
    const areWrittenOut = node.arguments.every((setting) =>
      (ts.isObjectLiteralExpression(setting) ? operandsOf(setting) : [setting]).every((it) => types.givesPrimitive(it)),
    );
    const settings = { first, end: step.index + (areWrittenOut ? 0 : 1) };
    const found = verdicts.destinationOf(step, (loop) => verdicts.invarianceOf(node, loop, settings));
    if (!found) return undefined;

    const { loop, anchor } = found.target;
    const value = node.expression.expression;
    const Formatter: new (locale: never, options: never) => unknown = Intl[format.className];
    const isLazy = throwsOnLiterals((locale, options) => new Formatter(locale, options), node.arguments);
    const doubts = [
      ...(format.className === "DateTimeFormat" ? [stated(value, " is a valid date")] : []),
      ...(format.className === "NumberFormat" && !trust.isAmong(value, ["number", "bigint"])
        ? [stated(value, " is a number")]
        : []),
      // A formatter that may be refused is now made before the value is evaluated.
      ...(isLazy && !isUnseen(fn, value) ? [stated(node.arguments[1], " are valid options")] : []),
    ];
    const isFixable =
      format.defaults !== undefined &&
      !ts.isOptionalChain(node) &&
      variables.isLibraryName("Intl", node) &&
      variables.isLibraryName("Intl", anchor.node) &&
      keepsComments(node, [value, ...node.arguments].map((part) => part.getText()).join());
    return {
      node,
      loop,
      worth: payoffs.of(node, loop, { kind: "heavy call" }),
      assumptions: isFixable ? [...doubts, ...found.verdict.assumptions] : [],
      claim: [code(node.expression.name), " sets up the same format on every call"],
      advice: ["One ", code(`Intl.${format.className}`), " can serve them all."],
      explanation: [
        strong("A hidden set-up."),
        " The locale and options are invariant in the loop at ",
        linkToLoop(loop),
        ", so one formatter can serve every pass.",
      ],
      head: spanOf(node.expression),
      ...(isFixable && {
        fix: {
          title: [`Format with one Intl.${format.className}`],
          anchor: anchor.node,
          claims: [spanWithGuard(node)],
          ...(isLazy
            ? { whyLazy: "may not be safe earlier" }
            : {
                sharingKey: [
                  sharedFormatter,
                  format.className,
                  format.defaults,
                  ...node.arguments.map((it) => it.getText()),
                ],
              }),
          write: (writer) => formatting(node, format, isLazy, writer),
        },
      }),
    };
  },
};

interface Format {
  readonly className: "NumberFormat" | "DateTimeFormat";
  /** The options that the method adds and the constructor would not. Undefined if the source does not show which. */
  readonly defaults: string | undefined;
}

const DATE = { fields: ["weekday", "year", "month", "day", "dateStyle"], defaults: ["year", "month", "day"] };
const TIME = {
  fields: ["dayPeriod", "hour", "minute", "second", "fractionalSecondDigits", "timeStyle"],
  defaults: ["hour", "minute", "second"],
};
const NUMBER_OPTIONS = /^(style|currency|notation|unit|useGrouping|\w+(Fraction|Integer|Significant)Digits)$/;

function formatOf(project: Project, call: MethodCall): Format | undefined {
  const { callees, variables } = project;
  const owner = callees.onlyBuiltinOf(call)?.owner ?? "";
  if (!/^(Number|BigInt|Date)$/.test(owner)) return undefined;
  const options = variables.trace(call.arguments[1]);
  if (options.getText() === "undefined") return undefined;
  const members = ts.isObjectLiteralExpression(options) ? options.properties : undefined;
  const names = members?.map(({ name }) => name && nameOfKey(name)) ?? [undefined];
  const isGuess = callees.of(call.expression).isGuess && owner !== "Date";
  const isOfNumber = isGuess ? names.some((name) => NUMBER_OPTIONS.test(name ?? "")) : owner !== "Date";
  if (isOfNumber) return { className: "NumberFormat", defaults: "" };
  if (isGuess && ![...DATE.fields, ...TIME.fields].some((field) => names.includes(field))) return undefined;
  const isKnown = members?.every((member) => isWrittenOut(project, member));
  const defaults = isKnown ? defaultsOf(call.expression.name.text, names) : undefined;
  return { className: "DateTimeFormat", defaults: defaults && options !== call.arguments[1] ? undefined : defaults };
}

/** Whether it is sure to set its option. */
function isWrittenOut({ types }: Project, member: ts.ObjectLiteralElementLike): boolean {
  const name = member.name && nameOfKey(member.name);
  if (!name || !isDataMember(member)) return false;
  const value = ts.isPropertyAssignment(member) ? member.initializer : member.name;
  const isField = [...DATE.fields, ...TIME.fields].includes(name);
  return !isField || !types.kindsOf(types.of(value)).some((kind) => kind === "nullish" || kind === "any");
}

/** A method adds its own fields when none of them is set. The constructor adds the date's when no field at all is. */
function defaultsOf(method: string, names: readonly (string | undefined)[]): string | undefined {
  const parts = method === "toLocaleString" ? [DATE, TIME] : [method === "toLocaleDateString" ? DATE : TIME];
  const isSet = ({ fields }: typeof DATE): boolean => fields.some((field) => names.includes(field));
  // The method refuses the other part's style.
  if ((!parts.includes(DATE) && names.includes("dateStyle")) || (!parts.includes(TIME) && names.includes("timeStyle")))
    return undefined;
  if (parts.some(isSet) || (!parts.includes(TIME) && !isSet(TIME))) return "";
  return parts.flatMap(({ defaults }) => defaults.map((field) => `${field}: "numeric"`)).join(", ");
}

function isUnseen(fn: AnalyzedFunction, node: ts.Expression): boolean {
  const extent = fn.flow.extents.get(node);
  const isQuiet = (step: Step): boolean =>
    step.kind !== "write" &&
    !fn.project.throwing.mayFail(step) &&
    fn.effectsAt(step).every(({ kind }) => /^(read|work)/.test(kind));
  return !!extent && fn.stepsIn(extent).every(isQuiet);
}

function formatting(
  call: MethodCall,
  { className, defaults }: Format,
  isLazy: boolean,
  writer: Writer,
): Change | undefined {
  const { preamble, newName } = writer;
  const printer = isLazy ? Printer.at(call) : new Printer(preamble.layout, preamble.indentation);
  const [locale, options] = call.arguments.map((setting) => printer.text(setting));
  const withDefaults = defaults
    ? options.replace(/^\{\s*(\}?)/, (_, end) => `{ ${defaults}${end ? " }" : ", "}`)
    : options;
  const formatter = `new Intl.${className}(${locale}, ${withDefaults})`;
  const style = /\bstyle: ["'](\w+)/.exec(options)?.[1] ?? "number";
  const subject =
    className === "NumberFormat" ? style : call.expression.name.text === "toLocaleTimeString" ? "time" : "date";
  const names = [`${subject} format`, `${subject} formatter`];
  const { expression: receiver } = call.expression;
  const value =
    ts.isParenthesizedExpression(receiver) && !isSequence(receiver.expression) ? receiver.expression : receiver;
  const editsFor = (name: string): TextEdit[] => {
    const text = `${isLazy ? `(${name} ??= ${formatter})` : name}.format(${value.getText()})`;
    return [naming(name, expressionFor(call, text, "call"))];
  };
  if (isLazy) return lazily(call, writer, names, () => `Intl.${className}`, editsFor);
  const name = newName(names);
  return { name, lines: [declaration(call, preamble, name, undefined, formatter)], edits: editsFor(name) };
}
