import assert from "node:assert/strict";
import { join, relative } from "node:path";
import ts from "typescript";
import { findAll } from "../../server/syntax/nodes";

const SERVER = join(__dirname, "../../server");

/** The code that runs in a judgement without being one of its informants. */
const JUDGES = /^(effects\/(interpret\/|inert|regexes|routine-effects)|invariants|cost|rewrite|report)/;

describe("a judgement", () => {
  it("looks into no type by itself, since that would be a fact that nobody notes", () => {
    const program = ts.createProgram([join(SERVER, "report/insight.ts")], { strict: true, types: [] });
    const checker = program.getTypeChecker();
    const nameOf = ({ fileName }: ts.SourceFile) => relative(SERVER, fileName).replaceAll("\\", "/");
    const isType = (node: ts.Node) =>
      !!checker.getNonNullableType(checker.getTypeAtLocation(node)).getProperty("isUnionOrIntersection");
    const looksIn = (file: ts.SourceFile) => [
      ...findAll(file, ts.isPropertyAccessExpression).filter(({ expression }) => isType(expression)),
      ...findAll(file, ts.isObjectBindingPattern).filter(isType),
    ];
    const files = program.getSourceFiles();
    assert.ok(looksIn(files.find((file) => nameOf(file) === "effects/types.ts")!).length > 0);
    const found = files
      .filter((file) => JUDGES.test(nameOf(file)))
      .flatMap((file) => looksIn(file).map((node) => `${nameOf(file)}: ${node.getText()}`));
    assert.deepEqual(found, []);
  });
});
