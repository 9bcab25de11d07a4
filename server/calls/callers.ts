// The call graph backwards: where a function is called, and with what.
import ts from "typescript";
import { append } from "../graph/collections";
import { closureOf } from "../graph/traversal";
import { aliasOf } from "../index/class-names";
import { Memo } from "../index/dependencies";
import type { Directory } from "../index/directory";
import { isLibrary } from "../models/builtins/table";
import { PUTTING_METHODS, WRAPPERS } from "../models/carriers";
import { nameOfAccess, nameOfKey } from "../syntax/access";
import { callbackLoopOf } from "../syntax/callbacks";
import { moduleNamedBy } from "../syntax/modules";
import { findAll, hasModifier, isAccess, isJavaScript, isMethodCall, unwrap, withWrappers } from "../syntax/nodes";
import { routineAround } from "../syntax/routines";
import type { Types } from "../types/types";
import type { Variables } from "../types/variables";
import type { ClassHierarchy } from "./class-hierarchy";
import type { Members } from "./members";

/** `node` is the call, the `new` or the JSX element. */
export type CallSite = { readonly node: ts.Expression } & (
  | { readonly kind: "call"; readonly receiver?: ts.Expression; readonly args: readonly ts.Expression[] }
  /** A function that is not the project's is given it, and may call it with anything that it can reach. */
  | { readonly kind: "callback"; readonly call: ts.CallExpression | ts.NewExpression }
);

/** A member name that is used more often than this is too common to tell whose it is. */
const MAX_USES_OF_MEMBER = 200;
/** A function is followed to this many uses and variables, nearest first. */
const MAX_HOLDERS = 2000;
/** What a more popular function returns, as `curry` or `memoize`, would lead from any function to all the others. */
const MAX_CALLS_OF_MAKER = 24;

/** Follows a function by its names, and through the parameters and properties that it is put into. */
export class Callers {
  private defaultImports: Map<string, ts.Node[]> | undefined;
  private readonly sites: Memo<ts.Node, readonly CallSite[]>;

  constructor(
    private readonly directory: Directory,
    private readonly types: Types,
    private readonly variables: Variables,
    private readonly members: Members,
    private readonly hierarchy: ClassHierarchy,
  ) {
    this.sites = new Memo(directory.dependencies);
  }

  /** `code` is a function, a class, or a variable that holds one. */
  of(code: ts.Declaration): readonly CallSite[] {
    return this.sites.of(code, () => {
      const sites: CallSite[] = [];
      let budget = MAX_HOLDERS;
      const follow = (node: ts.Node): ts.Node[] => (budget-- > 0 ? this.follow(node, sites) : []);
      for (const holder of closureOf<ts.Node>([code], follow)) this.directory.dependencies.add(holder);
      return sites;
    }, []);
  }

  /** Whether anything of this name is used at a place that passes `test`. Unlike `of`, it needs no types. */
  isNamedWhere(name: string, test: (use: ts.Node) => boolean): boolean {
    return this.directory.referencesTo(name).some(test);
  }

  /** `holder` is the function, an expression that gives it, or a declaration that has it. Gives the next ones. */
  private follow(holder: ts.Node, sites: CallSite[]): ts.Node[] {
    if (ts.isConstructorDeclaration(holder)) return this.constructionsOf(holder.parent);
    if (ts.isExpression(holder)) return this.followValue(withWrappers(holder), sites);
    if (ts.isClassElement(holder) || ts.isObjectLiteralElement(holder))
      return this.usesOfMember(holder.name && nameOfKey(holder.name), holder);
    return this.usesOfBinding(holder);
  }

  private followValue(value: ts.Expression, sites: CallSite[]): ts.Node[] {
    const { parent } = value;
    const callee = unwrap(value);
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
      if (parent.expression !== value) return this.followArgument(parent, value, sites);
      sites.push({
        kind: "call",
        node: parent,
        args: parent.arguments ?? [],
        ...(isAccess(callee) && { receiver: callee.expression }),
      });
    } else if (ts.isJsxOpeningLikeElement(parent)) {
      sites.push({
        kind: "call",
        node: ts.isJsxOpeningElement(parent) ? parent.parent : parent,
        args: [parent.attributes],
      });
    } else if (ts.isPropertyAccessExpression(parent) && parent.expression === value) {
      const call = parent.parent;
      if (!ts.isCallExpression(call) || !/^(call|apply|bind)$/.test(parent.name.text)) return [];
      const [receiver, ...args] = call.arguments;
      sites.push(
        parent.name.text === "apply"
          ? { kind: "callback", node: call, call }
          : { kind: "call", node: call, receiver, args },
      );
      if (parent.name.text === "bind" && args.length === 0) return [call];
    } else if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      const target = parent.right === value ? unwrap(parent.left) : undefined;
      if (target && isAccess(target)) return this.usesOfMember(nameOfAccess(target), target);
      return target ? [this.variables.namedBy(target)?.declaration ?? []].flat() : [];
    } else if (ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === value)) {
      const maker = routineAround(value);
      const calls = ts.isFunctionLike(maker) ? this.of(maker) : [];
      if (calls.length > MAX_CALLS_OF_MAKER) return [];
      return calls.flatMap(({ kind, node }) => (kind === "call" && ts.isCallExpression(node) ? node : []));
    } else if (ts.isJsxExpression(parent)) {
      return ts.isJsxAttribute(parent.parent) ? [parent.parent] : [];
    } else if (ts.isShorthandPropertyAssignment(parent) || ts.isExportAssignment(parent)) {
      return [parent];
    } else if (ts.hasOnlyExpressionInitializer(parent) && parent.initializer === value) {
      return [parent];
    }
    return [];
  }

  private followArgument(
    call: ts.CallExpression | ts.NewExpression,
    value: ts.Expression,
    sites: CallSite[],
  ): ts.Node[] {
    const routine = this.members.functionIn(call.expression);
    const parameter =
      routine && ts.isFunctionLike(routine) && routine.parameters.at(call.arguments?.indexOf(value) ?? 0);
    if (!parameter) sites.push({ kind: "callback", node: call, call });
    const callee = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
    const mayWrap = ts.isIdentifier(callee) && WRAPPERS.test(callee.text);
    const isKept = ts.isPropertyAccessExpression(call.expression) && PUTTING_METHODS.test(call.expression.name.text);
    const elements = isKept ? this.elementsOf(unwrap(call.expression.expression)) : [];
    return [...(parameter ? [parameter] : []), ...(mayWrap ? [call] : []), ...elements];
  }

  /** The expressions and variables that take an element out of a collection, such as a list of listeners. */
  private elementsOf(collection: ts.Expression): ts.Node[] {
    const declaration = this.variables.namedBy(collection)?.declaration;
    const uses = declaration
      ? this.usesOfBinding(declaration)
      : this.usesOfMember(isAccess(collection) ? nameOfAccess(collection) : undefined, collection);
    return uses.flatMap(({ parent }): readonly ts.Node[] => {
      if (ts.isForOfStatement(parent)) return findAll(parent.initializer, ts.isVariableDeclaration);
      if (ts.isElementAccessExpression(parent)) return [parent];
      const call = parent.parent;
      return isMethodCall(call, "get") ? [call] : (callbackLoopOf(call)?.body.parameters.slice(0, 1) ?? []);
    });
  }

  private constructionsOf(owner: ts.ClassLikeDeclaration): ts.Node[] {
    const isSuperCall = (node: ts.Node): node is ts.Node =>
      node.kind === ts.SyntaxKind.SuperKeyword && ts.isCallExpression(node.parent);
    return [...this.hierarchy.of(owner)].flatMap((subclass) => {
      const constructor = subclass === owner ? undefined : this.members.constructionOf(subclass).constructor;
      this.directory.dependencies.add(constructor);
      if (constructor) return findAll(constructor, isSuperCall);
      return ts.isClassExpression(subclass) ? [subclass] : this.usesOfBinding(subclass);
    });
  }

  private usesOfBinding(declaration: ts.Node): ts.Node[] {
    const names = namesOf(declaration);
    const { directory, variables } = this;
    const file = declaration.getSourceFile();
    const { name } = declaration as ts.NamedDeclaration;
    const variable = name && ts.isIdentifier(name) ? variables.of(name) : undefined;
    const isOurs = (use: ts.Expression): boolean => {
      const used = variables.namedBy(use);
      return !!used && (used === variable || used.declaration === declaration);
    };
    const isRenaming = (node: ts.Node): boolean =>
      ts.isExportAssignment(node) ? node.getSourceFile() === file : !ts.isVariableDeclaration(node);
    const renamed = (other: string): string[] =>
      (other === "default" ? this.defaultImportsOf(file) : directory.find(other, "aliases"))
        .filter(isRenaming)
        .map(aliasOf);
    // Only a module's exports can be named in other files.
    const isPrivate =
      variable && !variables.isShared(variable) && !isJavaScript(file) && names.flatMap(renamed).length === 0;
    const scope = variable?.owner !== file || isPrivate ? variable?.owner : undefined;
    return [...(scope ? names : closureOf(names, renamed))]
      .flatMap((other) => directory.referencesTo(other, scope))
      .map(expressionNamedBy)
      .filter(isOurs);
  }

  /** By the last part of the specifier alone, since a project has thousands of default imports. */
  private defaultImportsOf({ fileName }: ts.SourceFile): ts.Node[] {
    if (!this.defaultImports) {
      this.defaultImports = new Map();
      for (const node of this.directory.find("default", "aliases")) {
        const statement = ts.findAncestor(node, ts.isStatement);
        append(this.defaultImports, stemOf((statement && moduleNamedBy(statement)?.text) ?? ""), node);
      }
    }
    return [stemOf(fileName), ""].flatMap((stem) => this.defaultImports?.get(stem) ?? []);
  }

  private usesOfMember(name: string | undefined, member: ts.Node): ts.Node[] {
    const find = (): ts.Node[] => (name === undefined ? [] : this.findUsesOfMember(name, member));
    return this.directory.lasting(member, `uses as ${name}`, find, (uses) => uses);
  }

  private findUsesOfMember(name: string, member: ts.Node): ts.Node[] {
    const all = this.directory.referencesTo(name);
    const isPrivate = name.startsWith("#") || hasModifier(member, ts.SyntaxKind.PrivateKeyword);
    const isNear = isPrivate || all.length > MAX_USES_OF_MEMBER;
    const uses = isNear ? this.directory.referencesTo(name, member.getSourceFile()) : all;
    return uses
      .map(expressionNamedBy)
      .filter((use) =>
        ts.isPropertyAccessExpression(use) ? this.mayReach(use, member) : this.isTakenFrom(use, member),
      );
  }

  /** As in `const { onPick } = props`, or `const { pick } = require("./pick")`. */
  private isTakenFrom(use: ts.Expression, member: ts.Node): boolean {
    const declaration = this.variables.namedBy(use)?.declaration;
    return !!declaration && (ts.isBindingElement(declaration) || declaration === member);
  }

  /** False if the receiver's type has the member from a built-in, or from a class that is no relative of ours. */
  private mayReach(use: ts.PropertyAccessExpression, member: ts.Node): boolean {
    const { types, hierarchy } = this;
    const mayBeOurs = (declaration: ts.Declaration): boolean => {
      const [theirs, ours] = [declaration.parent, member.parent];
      if (!ts.isClassLike(theirs) || !ts.isClassLike(ours)) return !isLibrary(declaration);
      return hierarchy.of(theirs).has(ours);
    };
    return types.alternativesOf(types.of(use.expression)).some((type) => {
      const declarations = types.propertyOf(type, use.name.text)?.declarations;
      return declarations ? declarations.some(mayBeOurs) : types.kindOf(type) === "any";
    });
  }
}

function namesOf(declaration: ts.Node): string[] {
  const isDefault = ts.isExportAssignment(declaration) || hasModifier(declaration, ts.SyntaxKind.DefaultKeyword);
  const { name } = declaration as ts.NamedDeclaration;
  return [...(name && ts.isIdentifier(name) ? [name.text] : []), ...(isDefault ? ["default"] : [])];
}

/** Empty for a specifier such as `..`. */
function stemOf(path: string): string {
  return path
    .replace(/(\/index)?(\.\w+)*$/, "")
    .replace(/.*\//, "")
    .replace(/^\.+$/, "");
}

function expressionNamedBy(name: ts.MemberName): ts.Expression {
  return ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
}

/** The arguments that may become the value of `parameter`. A spread one stands for its elements. */
export function argumentsFor(parameter: ts.ParameterDeclaration, args: readonly ts.Expression[]): ts.Expression[] {
  const position = parameter.parent.parameters.filter(({ name }) => name.getText() !== "this").indexOf(parameter);
  const spreadAt = args.findIndex(ts.isSpreadElement);
  if (spreadAt >= 0 && spreadAt <= position) return args.slice(spreadAt);
  return position < 0 ? [] : args.slice(position, parameter.dotDotDotToken ? undefined : position + 1);
}
