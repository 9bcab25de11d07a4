// Reads a configuration that is written as JSON or as code, without running it.
import ts from "typescript";
import { nameOfAccess, nameOfKey } from "../../syntax/access";
import { isAccess, unwrap } from "../../syntax/nodes";

/** The value that a module exports, or that a JSON text has. What is not written out is undefined. */
export function staticValueOf(fileName: string, text: string): unknown {
  const isCode = /\.[cm]?[jt]s$/.test(fileName);
  const { statements } = ts.createSourceFile(
    "config.ts",
    isCode ? text : `export default ${text}`,
    ts.ScriptTarget.Latest,
  );
  const constants = new Map<string, unknown>();

  const evaluate = (expression: ts.Expression): unknown => {
    const node = unwrap(expression);
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
      return node.kind === ts.SyntaxKind.TrueKeyword;
    if (ts.isIdentifier(node)) return constants.get(node.text);
    if (ts.isArrayLiteralExpression(node)) return node.elements.map(evaluate);
    return ts.isObjectLiteralExpression(node) ? Object.fromEntries(node.properties.flatMap(entriesOf)) : undefined;
  };
  const entriesOf = (part: ts.ObjectLiteralElementLike): [string, unknown][] => {
    if (ts.isSpreadAssignment(part)) return Object.entries(evaluate(part.expression) ?? {});
    const name = nameOfKey(part.name);
    const value = ts.isPropertyAssignment(part)
      ? part.initializer
      : ts.isShorthandPropertyAssignment(part)
        ? part.name
        : undefined;
    return name !== undefined && value ? [[name, evaluate(value)]] : [];
  };

  for (const statement of statements) {
    if (ts.isExportAssignment(statement)) return evaluate(statement.expression);
    const store = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    if (store && ts.isBinaryExpression(store) && isAccess(store.left) && nameOfAccess(store.left) === "exports")
      return evaluate(store.right);
    for (const { name, initializer } of ts.isVariableStatement(statement) ? statement.declarationList.declarations : [])
      if (ts.isIdentifier(name) && initializer) constants.set(name.text, evaluate(initializer));
  }
  return undefined;
}
