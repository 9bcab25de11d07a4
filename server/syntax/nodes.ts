import ts from "typescript";

/** Offsets into a file's text, in UTF-16 code units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export function spanOf(node: ts.Node): Span {
  return { start: node.getStart(), end: node.end };
}

export function covers({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}

/** Whether the two overlap, or one ends where the other starts. */
export function touches(node: ts.Node, { start, end }: Span): boolean {
  return start <= node.end && node.pos <= end && node.getStart() <= end;
}

/** Visits `root` and its descendants in source order, without recursion. Return false to skip a node's children. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | undefined): void {
  const pending = [root];
  const push = (child: ts.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    const first = pending.length;
    ts.forEachChild(node, push);
    for (let low = first, high = pending.length - 1; low < high; low++, high--) {
      const child = pending[low];
      pending[low] = pending[high];
      pending[high] = child;
    }
  }
}

/** The descendants of `root`, and `root` itself, that pass `test`, in source order. */
export function findAll<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  walk(root, (node) => void (test(node) && found.push(node)));
  return found;
}

/** The innermost node whose text, leading comments aside, covers `span`. */
export function nodeCovering(file: ts.SourceFile, span: Span): ts.Node {
  const covering = (child: ts.Node): ts.Node | undefined =>
    span.end <= child.end && span.start < child.end && child.getStart(file) <= span.start ? child : undefined;
  let node: ts.Node = file;
  for (let child; (child = ts.forEachChild(node, covering));) node = child;
  return node;
}

/** Whether `inner` is `outer` or lies within it. */
export function encloses(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

type Wrapper =
  | ts.ParenthesizedExpression
  | ts.AssertionExpression
  | ts.NonNullExpression
  | ts.SatisfiesExpression
  | ts.ExpressionWithTypeArguments;

/** Whether `node` does nothing at run time but pass on the value of its operand. */
export function isWrapper(node: ts.Node): node is Wrapper {
  switch (node.kind) {
    case ts.SyntaxKind.ParenthesizedExpression:
    case ts.SyntaxKind.AsExpression:
    case ts.SyntaxKind.TypeAssertionExpression:
    case ts.SyntaxKind.NonNullExpression:
    case ts.SyntaxKind.SatisfiesExpression:
    case ts.SyntaxKind.ExpressionWithTypeArguments:
      return true;
    default:
      return false;
  }
}

export function unwrap(node: ts.Expression): ts.Expression {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** `node` with all the wrappers around it. */
export function withWrappers(node: ts.Expression): ts.Expression {
  while (isWrapper(node.parent)) node = node.parent;
  return node;
}

export function withParentheses(node: ts.Expression): ts.Expression {
  while (ts.isParenthesizedExpression(node.parent)) node = node.parent;
  return node;
}

export function isConstAssertion(node: ts.Node): node is ts.AssertionExpression {
  return ts.isAssertionExpression(node) && ts.isConstTypeReference(node.type);
}

export function isAccess(node: ts.Node): node is ts.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** Whether `node` is a variable, `this`, or a chain of properties from one. */
export function isReference(node: ts.Expression): boolean {
  return ts.isPropertyAccessExpression(node)
    ? isReference(node.expression)
    : ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

/** Whether `node` itself, rather than a wrapper around it, is what a call calls. */
export function isCallee(node: ts.Node): node is ts.Node & { readonly parent: ts.CallExpression } {
  return ts.isCallExpression(node.parent) && node.parent.expression === node;
}

/** Whether `node` is the `a?.b()` of `a?.b().c`, whose rest is skipped along with it. */
export function continuesChain(node: ts.Expression): boolean {
  const { parent } = node;
  const isLink = ts.isOptionalChain(node) && ts.isOptionalChain(parent) && parent.expression === node;
  return isLink && !("questionDotToken" in parent && parent.questionDotToken);
}

export type MethodCall = ts.CallExpression & { readonly expression: ts.PropertyAccessExpression };

/** Whether `node` is `receiver.name(…)` with one of these names, and has no spread among its arguments. */
export function isMethodCall(node: ts.Node, ...names: string[]): node is MethodCall {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
  const { expression: receiver, name } = node.expression;
  return (
    names.includes(name.text) &&
    receiver.kind !== ts.SyntaxKind.SuperKeyword &&
    !node.arguments.some(ts.isSpreadElement)
  );
}

export function isFunctionLiteral(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isAssignmentOperator(kind: ts.SyntaxKind): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isLogicalOperator(kind: ts.SyntaxKind): boolean {
  return (
    kind === ts.SyntaxKind.AmpersandAmpersandToken ||
    kind === ts.SyntaxKind.BarBarToken ||
    kind === ts.SyntaxKind.QuestionQuestionToken
  );
}

export function isLogicalAssignmentOperator(kind: ts.SyntaxKind): boolean {
  return (
    kind === ts.SyntaxKind.AmpersandAmpersandEqualsToken ||
    kind === ts.SyntaxKind.BarBarEqualsToken ||
    kind === ts.SyntaxKind.QuestionQuestionEqualsToken
  );
}

export function isIncrement(node: ts.Node): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression {
  return (
    (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) &&
    (node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken)
  );
}

/** The compiler's modifier flags would also read the comments of JavaScript, which is slow. */
export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return ts.canHaveModifiers(node) && !!node.modifiers?.some((modifier) => modifier.kind === kind);
}

/** Of either kind. Only binding tells a CommonJS module from a script. */
export function isModule(file: ts.SourceFile): boolean {
  return ts.isExternalModule(file) || ("commonJsModuleIndicator" in file && !!file.commonJsModuleIndicator);
}

export function isJavaScript(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}
