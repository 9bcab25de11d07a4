import ts from "typescript";
import { keyOfPart } from "../flow/build-patterns";
import { indexOf } from "../index/code-index";
import { Memo } from "../index/dependencies";
import type { Directory } from "../index/directory";
import { nameOfAccess, nameOfKey } from "../syntax/access";
import { isAccess, isIncrement, isJavaScript, isLogicalOperator, unwrap } from "../syntax/nodes";
import { isRoutine, resultsOf } from "../syntax/routines";
import type { Types } from "./types";
import type { Variable, Variables } from "./variables";

/** Past this many links, a type is not followed back to where it came from, and counts as a guess. */
const MAX_DEPTH = 64;

/**
 * In JavaScript that nothing checks, the compiler infers a type from a first value, and later ones may be of any kind.
 * This tells which types the code itself gives reason to doubt.
 */
export class Guesses {
  private readonly answers: Memo<ts.Node | ts.Symbol | Variable, boolean>;
  private depth = 0;

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly types: Types,
    private readonly variables: Variables,
    private readonly directory: Directory,
  ) {
    this.answers = new Memo(directory.dependencies);
  }

  isGuess(node: ts.Node): boolean {
    return isJavaScript(node) && this.once(node, () => this.judge(ts.isExpression(node) ? unwrap(node) : node));
  }

  private judge(node: ts.Node): boolean {
    const variable = this.variables.namedBy(node);
    if (variable) return this.once(variable, () => this.judgeVariable(variable));
    if (isAccess(node))
      return this.isGuess(node.expression) || this.isReplacedProperty(node.expression, nameOfAccess(node));
    if (ts.isCallExpression(node)) return this.isGuess(node.expression) || this.returnsGuess(node);
    if (ts.isConditionalExpression(node)) return this.isGuess(node.whenTrue) || this.isGuess(node.whenFalse);
    if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) return this.takesGuess(node.parent);
    const givesOperand = ts.isBinaryExpression(node) && isLogicalOperator(node.operatorToken.kind);
    return givesOperand && (this.isGuess(node.right) || this.isGuess(node.left));
  }

  private judgeVariable(variable: Variable): boolean {
    const { declaration } = variable;
    if (!declaration || !this.isInferred(declaration)) return false;
    if (this.takesGuess(declaration)) return true;
    if (!ts.isVariableDeclaration(declaration) || !declaration.initializer) return false;
    const assignments = this.variables.assignmentsOf(variable);
    const isReplaced =
      assignments === "anywhere" ||
      assignments.some((target) => this.givesOtherThan(this.kindsAt(declaration), target));
    return isReplaced || this.getsOtherElements(variable, declaration.initializer);
  }

  private takesGuess(declaration: ts.Node): boolean {
    if (ts.isParameter(declaration)) return !!declaration.initializer;
    if (ts.isBindingElement(declaration)) {
      const key = keyOfPart(declaration);
      const pattern = declaration.parent;
      return (
        !!declaration.initializer || this.isGuess(pattern) || this.isReplacedProperty(pattern, key && nameOfKey(key))
      );
    }
    if (!ts.isVariableDeclaration(declaration)) return false;
    const loop = declaration.parent.parent;
    const source = ts.isForOfStatement(loop) ? loop.expression : declaration.initializer;
    return !!source && this.isGuess(source);
  }

  /** Any store into a property of the name counts. Objects need no doubt, since all that fits their type is looked at. */
  private isReplacedProperty(object: ts.Node, name: string | undefined): boolean {
    const stores = name === undefined ? [] : this.directory.find(name, "stores");
    if (name === undefined || stores.length === 0) return false;
    const symbol = this.types.propertyOf(this.checker.getNonNullableType(this.checker.getTypeAtLocation(object)), name);
    if (!symbol?.declarations?.every((declaration) => this.isInferred(declaration))) return false;
    return this.once(symbol, () => {
      const kinds = this.types.kindsOf(this.checker.getTypeOfSymbol(symbol));
      const isLoose = kinds.some((kind) => kind === "object" || kind === "function" || kind === "any");
      return !isLoose && stores.some((target) => this.givesOtherThan(kinds, target));
    });
  }

  /** `[""]` is taken for a list of strings. */
  private getsOtherElements({ name, owner }: Variable, first: ts.Expression): boolean {
    if (!owner || !ts.isArrayLiteralExpression(first) || first.elements.length === 0) return false;
    const kinds = first.elements.flatMap((element) => this.kindsAt(element));
    return (indexOf(owner).fills.get(name) ?? []).some(({ parent }) => {
      if (ts.isElementAccessExpression(parent)) return this.givesOtherThan(kinds, parent);
      const added = ts.isCallExpression(parent.parent) ? parent.parent.arguments : [];
      return added.some((value) => this.kindsAt(value).some((kind) => !kinds.includes(kind)));
    });
  }

  private returnsGuess(call: ts.CallExpression): boolean {
    const [signature] = this.checker.getTypeAtLocation(call.expression).getCallSignatures();
    const routine = signature?.declaration;
    if (!routine || !isRoutine(routine) || !routine.body || !this.isInferred(routine) || ts.getJSDocReturnType(routine))
      return false;
    const { body } = routine;
    this.directory.dependencies.add(routine);
    if (!ts.isBlock(body)) return this.isGuess(body);
    return this.once(body, () => resultsOf(body).some((result) => this.isGuess(result)));
  }

  /** Whether the assignment to `target` may give it a value of another kind. */
  private givesOtherThan(kinds: readonly string[], target: ts.Node): boolean {
    const { parent } = target;
    if (isIncrement(parent) || ts.isDeleteExpression(parent)) return false;
    const value = ts.isVariableDeclaration(target)
      ? target.initializer
      : ts.isBinaryExpression(parent)
        ? parent
        : undefined;
    return !value || this.kindsAt(value).some((kind) => !kinds.includes(kind));
  }

  private isInferred(declaration: ts.Node): boolean {
    const isUnchecked = isJavaScript(declaration) && !this.types.isCompiled(declaration.getSourceFile());
    return isUnchecked && (ts.isFunctionLike(declaration) || !ts.getJSDocType(declaration));
  }

  private kindsAt(node: ts.Node): string[] {
    return this.types.kindsOf(this.checker.getTypeAtLocation(node));
  }

  /** What depends on itself adds no doubt. */
  private once(key: ts.Node | ts.Symbol | Variable, judge: () => boolean): boolean {
    if (this.depth > MAX_DEPTH) return true;
    this.depth++;
    try {
      return this.answers.of(key, judge, false);
    } finally {
      this.depth--;
    }
  }
}
