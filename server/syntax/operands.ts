import ts from "typescript";
import { isLogicalOperator, isWrapper } from "./nodes";

/** The operands of an expression that evaluates each of them once, in order. A call's callee is not among them. */
export function operandsOf(node: ts.Expression): readonly ts.Expression[] {
  if (ts.isCallExpression(node)) return node.arguments.map(withoutSpread);
  if (ts.isNewExpression(node)) return [node.expression, ...(node.arguments ?? []).map(withoutSpread)];
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return [node.operand];
  if (ts.isArrayLiteralExpression(node)) return node.elements.map(withoutSpread);
  if (ts.isObjectLiteralExpression(node)) return node.properties.flatMap(operandsOfMember);
  if (ts.isTemplateExpression(node)) return node.templateSpans.map((span) => span.expression);
  if (ts.isTaggedTemplateExpression(node)) return [node.tag, ...operandsOf(node.template)];
  if (ts.isTypeOfExpression(node) || ts.isVoidExpression(node) || ts.isAwaitExpression(node)) return [node.expression];
  if (ts.isYieldExpression(node)) return node.expression ? [node.expression] : [];
  if (ts.isJsxElement(node)) return [...operandsOfTag(node.openingElement), ...node.children.flatMap(operandsOfJsx)];
  if (ts.isJsxSelfClosingElement(node)) return operandsOfTag(node);
  if (ts.isJsxFragment(node)) return node.children.flatMap(operandsOfJsx);
  return [];
}

/** Whether the value of `node` is dropped, or only tested for its truth or its `typeof`. */
export function goesNowhere(node: ts.Node): boolean {
  for (; ; node = node.parent) {
    const { parent } = node;
    if (ts.isExpressionStatement(parent) || ts.isTypeOfExpression(parent)) return true;
    if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent)) return true;
    if (ts.isForStatement(parent) || ts.isConditionalExpression(parent)) return parent.condition === node;
    if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.ExclamationToken;
    if (!isWrapper(parent) && !(ts.isBinaryExpression(parent) && isLogicalOperator(parent.operatorToken.kind)))
      return false;
  }
}

/** What creating a class evaluates, its static members aside. */
export function classOperandsOf(node: ts.ClassLikeDeclaration): readonly ts.Expression[] {
  const base = baseOf(node);
  const decoratorsOf = (decorated: ts.Node): ts.Expression[] =>
    ts.canHaveDecorators(decorated) ? (ts.getDecorators(decorated) ?? []).map(({ expression }) => expression) : [];
  return [
    ...decoratorsOf(node),
    ...(base ? [base] : []),
    ...node.members.flatMap((member) => [
      ...decoratorsOf(member),
      ...(ts.isFunctionLike(member) ? member.parameters.flatMap(decoratorsOf) : []),
      ...computedKeyOf(member),
    ]),
  ];
}

/** What the class extends. */
export function baseOf(node: ts.ClassLikeDeclaration): ts.Expression | undefined {
  return node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types.at(0)?.expression;
}

function withoutSpread(node: ts.Expression): ts.Expression {
  return ts.isSpreadElement(node) ? node.expression : node;
}

export function computedKeyOf({ name }: ts.ClassElement | ts.ObjectLiteralElement): ts.Expression[] {
  return name && ts.isComputedPropertyName(name) ? [name.expression] : [];
}

function operandsOfMember(member: ts.ObjectLiteralElementLike): ts.Expression[] {
  if (ts.isSpreadAssignment(member)) return [member.expression];
  if (ts.isShorthandPropertyAssignment(member)) return [member.name];
  return [...computedKeyOf(member), ...(ts.isPropertyAssignment(member) ? [member.initializer] : [])];
}

function operandsOfTag({ tagName, attributes }: ts.JsxOpeningLikeElement): ts.Expression[] {
  const isIntrinsic = ts.isJsxNamespacedName(tagName) || (ts.isIdentifier(tagName) && /^[a-z]|-/.test(tagName.text));
  const values = attributes.properties.flatMap((attribute) =>
    ts.isJsxSpreadAttribute(attribute) ? [attribute.expression] : operandsOfJsx(attribute.initializer),
  );
  return isIntrinsic ? values : [tagName, ...values];
}

function operandsOfJsx(node: ts.JsxChild | ts.JsxAttributeValue | undefined): ts.Expression[] {
  if (!node || ts.isJsxText(node) || ts.isStringLiteral(node)) return [];
  if (!ts.isJsxExpression(node)) return [node];
  return node.expression ? [node.expression] : [];
}
