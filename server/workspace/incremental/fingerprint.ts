import ts from "typescript";
import { FILLING_METHODS, outwardFactsOf } from "../../index/code-index";
import { patchAt } from "../../index/patches";
import { isAssigned } from "../../syntax/access";
import {
  encloses,
  isAccess,
  isFunctionLiteral,
  isJavaScript,
  isModule,
  unwrap,
  walk,
  withWrappers,
} from "../../syntax/nodes";
import type { FunctionWithBody } from "../../syntax/routines";
import { isRecord, mixesBlindly, namesGivenBy } from "../../types/patch-types";

const IN_FULL =
  ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseFullyQualifiedType | ts.TypeFormatFlags.InTypeAlias;

/**
 * All that the analysis of other code can learn from the body of a function without listing it as a dependency: what it
 * assigns and declares, and the types that are inferred from it. Undefined if that cannot be put into words.
 */
export function fingerprintOf(routine: FunctionWithBody, checker: ts.TypeChecker): string | undefined {
  const localDeclarationOf = (name: ts.Identifier): ts.Node | undefined => {
    const declaration = checker.resolveName(name.text, name, ts.SymbolFlags.Value, false)?.valueDeclaration;
    return declaration !== routine && declaration && encloses(routine, declaration) ? declaration : undefined;
  };
  const isLocal = (node: ts.Node): boolean => ts.isIdentifier(node) && localDeclarationOf(node) !== undefined;
  const { receivers, given, members, patched, declaresType } = partsOf(routine.body, isLocal, checker);

  const signature = routine.type ? undefined : checker.getSignatureFromDeclaration(routine);
  const inferred = signature ? [textOfResult(signature, checker)] : [];
  // There, what is assigned may be all the declaration that a property has, or a reason to doubt the one that it has.
  for (const value of isJavaScript(routine) || ts.isConstructorDeclaration(routine) ? given : []) {
    const type = checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(value));
    inferred.push(textOf(type, checker));
  }
  // The name of a local type says nothing of what is in it, and neither does the ellipsis of a recursive one.
  if (inferred.some((text) => declaresType || /\.\.\.(?![\w$[{])/.test(text))) return undefined;

  return JSON.stringify([
    [routine.kind, isModule(routine.getSourceFile()), inferred, patched],
    outwardFactsOf(routine.body, isLocal),
    receivers.map((node) =>
      checker.getPropertiesOfType(checker.getNonNullableType(checker.getTypeAtLocation(node))).map(({ name }) => name),
    ),
    [...given, ...members].map((value) => trailOf(value, localDeclarationOf)),
  ]);
}

function textOfResult(signature: ts.Signature, checker: ts.TypeChecker): string {
  const type = signature.getReturnType();
  // A function that gives a boolean may be inferred to narrow its argument.
  return type.flags & ts.TypeFlags.Boolean
    ? checker.signatureToString(signature, undefined, IN_FULL)
    : textOf(type, checker);
}

/** Having the compiler print a type is slow, so the commonest do without. */
function textOf(type: ts.Type, checker: ts.TypeChecker): string {
  if ("intrinsicName" in type) return String(type.intrinsicName);
  const home = type.isClass() && !type.typeParameters ? type.symbol.valueDeclaration?.parent : undefined;
  return home && ts.isSourceFile(home)
    ? `${home.fileName} ${type.symbol.name}`
    : checker.typeToString(type, undefined, IN_FULL);
}

interface Parts {
  /** The objects that it stores into. */
  readonly receivers: ts.Expression[];
  /** The values that it puts into properties, and into the variables and arrays of others. */
  readonly given: ts.Expression[];
  /** The values in its object literals. */
  readonly members: ts.Expression[];
  /** Its patches, each with the members that it gives. */
  readonly patched: string[][];
  declaresType: boolean;
}

function partsOf(body: ts.Node, isLocal: (node: ts.Node) => boolean, checker: ts.TypeChecker): Parts {
  const parts: Parts = { receivers: [], given: [], members: [], patched: [], declaresType: false };
  walk(body, (node) => {
    if ((isAccess(node) || ts.isIdentifier(node)) && isAssigned(node) && !isLocal(node)) {
      const { parent } = withWrappers(node);
      if (ts.isPropertyAccessExpression(node)) parts.receivers.push(node.expression);
      if (ts.isBinaryExpression(parent)) parts.given.push(parent.right);
    } else if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      const { expression: list, name } = node.expression;
      const addsToOuterList = FILLING_METHODS.has(name.text) && ts.isIdentifier(list) && !isLocal(list);
      if (addsToOuterList && isJavaScript(node)) parts.given.push(...node.arguments);
    } else if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
      parts.members.push(ts.isPropertyAssignment(node) ? node.initializer : node.name);
    }
    const patch = patchAt(node);
    const names = patch ? namesGivenBy(node, checker) : [];
    if (patch && names.length > 0) {
      const traits = [patch.receiver && isRecord(patch.receiver, checker), mixesBlindly(patch, checker)];
      parts.patched.push([(isAccess(node) ? node.parent : node).getText(), ...traits.map(String), ...names]);
      if (patch.receiver) parts.receivers.push(patch.receiver);
    }
    parts.declaresType ||= TYPE_DECLARATIONS.has(node.kind);
    return true;
  });
  return parts;
}

const TYPE_DECLARATIONS = new Set([
  ts.SyntaxKind.ClassDeclaration,
  ts.SyntaxKind.ClassExpression,
  ts.SyntaxKind.InterfaceDeclaration,
  ts.SyntaxKind.TypeAliasDeclaration,
  ts.SyntaxKind.EnumDeclaration,
]);

/** The names by which `value` can be followed to a function. Whoever runs one that is written here depends on it. */
function trailOf(value: ts.Expression, localDeclarationOf: (name: ts.Identifier) => ts.Node | undefined): string[] {
  const trail: string[] = [];
  for (let node = unwrap(value); ;) {
    if (ts.isConditionalExpression(node)) return [...trail, node.getText()];
    if (ts.isCallExpression(node)) return [...trail, node.expression.getText(), "call"];
    if (!ts.isIdentifier(node) && !isAccess(node)) return [...trail, isFunctionLiteral(node) ? "function" : ""];
    if (trail.includes(node.getText())) return trail;
    trail.push(node.getText());
    const declaration = ts.isIdentifier(node) ? localDeclarationOf(node) : undefined;
    if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer)
      return [...trail, String(declaration?.kind)];
    node = unwrap(declaration.initializer);
  }
}
