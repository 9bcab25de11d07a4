import ts from "typescript";
import { largestOf } from "../../cost/size";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import type { Assumption } from "../../invariants/verdict";
import { loopsUpTo } from "../accumulators";
import { code, linkToLoop, strong } from "../phrases";
import type { Rule } from "../rule";
import { type Accumulation, accumulationOf } from "./accumulation";
import { type Copy, mayBeCopy, sourcesOf } from "./copy";
import { earlierCopiesOf } from "./earlier-copies";
import { inPlace } from "./edit";

export const copiedAccumulator: Rule<Copy> = {
  id: "copied-accumulator",
  documentation: {
    summary: "A loop copies all that it has gathered, to add a little more.",
    description: `\`[...all, item]\`, \`all.concat(items)\` and \`{ ...all, [key]: value }\` copy the whole collection on every pass, so
the loop is quadratic. The fix pushes or stores instead. It adds a list with a loop, since a call takes only so many
arguments.

There is a fix when the collection is made for the loop, and no earlier copy is kept. For an object it assumes that no
key is \`__proto__\`, unless the key's type shows that. A hole in a list that \`concat\` adds becomes \`undefined\`.`,
    before: `export function evens(numbers: number[]) {
  return numbers.reduce<number[]>((all, n) => (n % 2 === 0 ? [...all, n] : all), []);
}
`,
    after: `export function evens(numbers: number[]) {
  return numbers.reduce<number[]>((all, n) => {
    if (n % 2 === 0) {
      all.push(n);
    }
    return all;
  }, []);
}
`,
  },

  mayApply: mayBeCopy,

  planAt(node, { fn, payoffs }) {
    const accumulation = accumulationOf(fn, node);
    if (!accumulation || !mayGrow(fn, node, accumulation)) return undefined;
    const { loop, source, holder } = accumulation;
    const earlier = holder ? earlierCopiesOf(fn, holder, loop) : "in doubt";
    if (earlier === "kept") return undefined;
    const change = holder && earlier === "dropped" ? inPlace(fn, holder) : undefined;
    const verb = ts.isObjectLiteralExpression(node) ? "Store into" : "Push onto";
    const place = holder?.updates.map((update) => ts.findAncestor(update, isAnchor))[0];
    return {
      node,
      loop,
      worth: payoffs.of(node, loop, {
        kind: "walk",
        size: largestOf(loopsUpTo(fn, node, loop).map((each) => payoffs.passesOf(each))),
      }),
      assumptions: change ? [...change.assumptions, ...doubtsAboutReduce(fn, accumulation)] : [],
      claim: [code(source), " is copied on every pass, and grows with the loop"],
      advice: change
        ? [`${verb} it instead.`]
        : [`${verb} one collection instead, if nothing needs the earlier copies.`],
      explanation: [
        strong("A hidden loop."),
        " Each pass of the loop at ",
        linkToLoop(loop),
        " copies all that the passes before it have gathered, so the time grows with the square of their number.",
      ],
      head: { start: node.getStart(), end: source.end },
      ...(change &&
        place && {
          fix: {
            title: [`${verb} `, code(source), " instead of copying it"],
            anchor: place as ts.Statement | ts.Expression,
            claims: change.edits,
            write: () => ({ lines: [], edits: change.edits }),
          },
        }),
    };
  },
};

function isAnchor(node: ts.Node): boolean {
  return ts.isStatement(node) || ts.isArrowFunction(node.parent);
}

/** Not so for a string, or for an object whose keys are all written out or named by its type. */
function mayGrow({ project: { types, callees } }: AnalyzedFunction, copy: Copy, { source }: Accumulation): boolean {
  if (ts.isCallExpression(copy)) return callees.onlyBuiltinOf(copy)?.name === "Array#concat";
  if (ts.isArrayLiteralExpression(copy)) return true;
  const addsKeys =
    copy.properties.some(({ name }) => name && ts.isComputedPropertyName(name)) ||
    sourcesOf(copy).some((other) => other !== source && !types.hasFixedSize(other));
  return addsKeys && !types.hasFixedSize(source);
}

/** Another kind of `reduce`, such as a stream's, may keep each value. */
function doubtsAboutReduce({ project }: AnalyzedFunction, { loop, holder }: Accumulation): Assumption[] {
  const call = loop.callback?.call;
  const isGuess = holder?.isOfReduce && call && project.callees.of(call.expression).isGuess;
  return isGuess ? [{ kind: "is pure", cause: "guess", at: call }] : [];
}
