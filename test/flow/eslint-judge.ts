// Compares our flow graphs with ESLint's code path analysis, which shares no code with them.
import assert from "node:assert/strict";
import { Linter, type Rule } from "eslint";
import ts from "typescript";
import typescript from "typescript-eslint";
import { buildFlowGraph } from "../../server/flow/build";
import { isRoutine } from "../../server/syntax/routines";
import { findAll } from "../../server/syntax/nodes";
import { parse, verify } from "./verify";

type Answer = "unreachable" | "reachable" | "repeats" | "never repeats";

/** A loop goes by where it starts. A simple statement goes by where it ends, since `export` is not part of it for all. */
type Answers = Map<`${"loop" | "statement"} ${number}`, Answer>;

export function compareWithEslint(source: string, name: string) {
  // ESLint counts offsets from after a byte order mark.
  const text = source.replace(/^\uFEFF/, "");
  const file = parse(text, name);
  const [ours, theirs] = [answersOfOurs(file), answersOfEslint(text, name)];
  const differences = [...ours]
    .filter(([key, answer]) => theirs.get(key) !== answer)
    .map(([key, answer]) => {
      const [what, offset] = key.split(" ");
      const { line } = file.getLineAndCharacterOfPosition(Number(offset));
      return { what, line: line + 1, ours: answer, eslint: theirs.get(key) };
    });
  const loopsOf = (answers: Answers) => [...answers.keys()].filter((key) => key.startsWith("loop")).length;
  assert.equal(loopsOf(ours), loopsOf(theirs), `both see every loop of ${name}`);
  return { answers: [...ours.values()], differences };
}

function answersOfOurs(file: ts.SourceFile) {
  const answers: Answers = new Map();
  for (const routine of findAll(file, isRoutine)) {
    const flow = buildFlowGraph(routine);
    verify(flow);
    const headers = new Map<ts.Node, number>(flow.sourceLoops.map(({ node, header }) => [node, header]));
    for (const [node, { first, end }] of flow.extents) {
      if (ts.isIterationStatement(node, false)) {
        const header = headers.get(node);
        const repeats = header !== undefined && flow.loopNest.loopHeadedBy(header);
        const answer = header === undefined ? "unreachable" : repeats ? "repeats" : "never repeats";
        answers.set(`loop ${node.getStart()}`, answer);
      } else if (first < end && isSimpleStatement(node)) {
        answers.set(`statement ${node.end}`, flow.steps[first].block === undefined ? "unreachable" : "reachable");
      }
    }
  }
  return answers;
}

function isSimpleStatement(node: ts.Node) {
  return [ts.isExpressionStatement, ts.isVariableStatement, ts.isReturnStatement, ts.isThrowStatement].some((is) =>
    is(node),
  );
}

const LOOPS = "WhileStatement, DoWhileStatement, ForStatement, ForInStatement, ForOfStatement";
const STATEMENTS = "ExpressionStatement, VariableDeclaration, ReturnStatement, ThrowStatement";

function answersOfEslint(text: string, name: string) {
  const answers: Answers = new Map();
  const loopStarts = new Map<string, number>();
  const record: Rule.RuleModule = {
    create() {
      const paths: Set<Rule.CodePathSegment>[] = [];
      const isReachable = () => paths.at(-1)!.size > 0;
      return {
        onCodePathStart: () => void paths.push(new Set()),
        onCodePathEnd: () => void paths.pop(),
        onCodePathSegmentStart: (segment) => void paths.at(-1)!.add(segment),
        onCodePathSegmentEnd: (segment) => void paths.at(-1)!.delete(segment),
        [STATEMENTS]({ range }: Rule.Node) {
          answers.set(`statement ${range![1]}`, isReachable() ? "reachable" : "unreachable");
        },
        [LOOPS]({ range, loc }: Rule.Node) {
          answers.set(`loop ${range![0]}`, isReachable() ? "repeats" : "unreachable");
          loopStarts.set(`${loc!.start.line}:${loc!.start.column + 1}`, range![0]);
        },
      };
    },
  };
  const config: Linter.Config = {
    files: ["**/*.{js,ts,tsx}"],
    languageOptions: name.endsWith(".js") ? {} : { parser: typescript.parser },
    linterOptions: { noInlineConfig: true },
    plugins: { judge: { rules: { record } } },
    rules: { "judge/record": "error", "no-unreachable-loop": "error" },
  };
  for (const { fatal, message, ruleId, line, column } of new Linter().verify(text, config, name)) {
    assert.ok(!fatal, `${name}:${line}: ${message}`);
    if (ruleId === "no-unreachable-loop") answers.set(`loop ${loopStarts.get(`${line}:${column}`)!}`, "never repeats");
  }
  return answers;
}
