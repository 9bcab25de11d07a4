import ts from "typescript";
import { isFunctionLiteral } from "./nodes";

const TEST_NAME = /[./](test|spec|e2e|e2e-spec|cy|stories)\.[cm]?[jt]sx?$|\/__(tests|mocks|fixtures)__\//;
const TEST_HELPER =
  /\/((test-?(utils?|helpers?)|seeds?)(\/|\.[cm]?[jt]sx?$)|tests?\/(helpers?|utils?|mocks|factories)\b)/i;
const TEST_CALL = /^(describe|it|test|suite)\b/;

const answers = new WeakMap<ts.SourceFile, boolean>();

/** A folder named `test` does not count by itself, since it may lie above the project. */
export function isTestFile(file: ts.SourceFile): boolean {
  const declaresTest = (statement: ts.Statement): boolean =>
    ts.isExpressionStatement(statement) &&
    ts.isCallExpression(statement.expression) &&
    statement.expression.arguments.some(isFunctionLiteral) &&
    TEST_CALL.test(statement.expression.expression.getText());
  const isTest =
    answers.get(file) ??
    ([TEST_NAME, TEST_HELPER].some((name) => name.test(file.fileName)) || file.statements.some(declaresTest));
  answers.set(file, isTest);
  return isTest;
}
