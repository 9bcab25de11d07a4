import ts from "typescript";

/** The specifier of an import, an export, a `require` or an `import()`. */
export function moduleNamedBy(node: ts.Node): ts.StringLiteralLike | undefined {
  const specifier = specifierOf(node);
  return specifier && ts.isStringLiteralLike(specifier) ? specifier : undefined;
}

function specifierOf(node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isImportTypeNode(node)) return ts.isLiteralTypeNode(node.argument) ? node.argument.literal : undefined;
  return loadsModule(node) ? node.arguments.at(0) : undefined;
}

export function loadsModule(node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node)) return false;
  const callee = node.expression;
  return callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === "require");
}
