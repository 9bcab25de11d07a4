// The edges of the value-flow graph that lead into variables, parameters, members and `this`.
import ts from "typescript";
import { FILLING_METHODS } from "../index/code-index";
import type { Directory } from "../index/directory";
import { isAssigned, nameOfAccess, nameOfKey } from "../syntax/access";
import { hasModifier, isAccess, unwrap, withWrappers } from "../syntax/nodes";
import { baseOf } from "../syntax/operands";
import { isFunctionWithBody, resultsOf, type Routine } from "../syntax/routines";
import type { Bindings } from "../types/bindings";
import type { Variables } from "../types/variables";
import { argumentsFor, type Callers, type CallSite } from "./callers";
import type { ClassHierarchy } from "./class-hierarchy";
import { afterKey, ANY_DEPTH, ANY_KEY, CALL, type Keys, type Place, placesAt, throughMembers } from "./places";

/** Stores under a name that has more are too likely to be into other objects. */
const MAX_STORES = 12;

export class Holders {
  constructor(
    private readonly directory: Directory,
    private readonly variables: Variables,
    private readonly bindings: Bindings,
    private readonly callers: Callers,
    private readonly hierarchy: ClassHierarchy,
  ) {}

  sourcesOf({ node, keys }: Place): Place[] {
    if (ts.isClassLike(node)) return this.ofClass(node, keys);
    if (ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node)) return throughMembers(node.properties, keys);
    if (ts.isSourceFile(node) || ts.isModuleDeclaration(node))
      return keys.length > 0 ? placesAt(this.bindings.exportsNamed(keys[0], node), keys.slice(1)) : [];
    if (ts.isShorthandPropertyAssignment(node)) return placesAt([node.name], keys);
    if (ts.isJsxAttribute(node))
      return placesAt(
        [node.initializer && ts.isJsxExpression(node.initializer) ? node.initializer.expression : undefined],
        keys,
      );
    if (ts.isExportAssignment(node)) return placesAt([node.expression], keys);
    if (ts.isPropertyAssignment(node)) return placesAt([node.initializer], keys);
    if (ts.isPropertySignature(node) || ts.isPropertyDeclaration(node))
      return placesAt([node.type, ts.isPropertyDeclaration(node) ? node.initializer : undefined], keys);
    if (ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node))
      return [...this.givenTo(node, keys), ...this.storedInto(node.name, keys)];

    const rest = afterKey(keys, CALL);
    if (ts.isFunctionLike(node))
      return rest ? placesAt([node.type, ...(isFunctionWithBody(node) ? resultsOf(node.body) : [])], rest) : [];
    if (ts.isTypeAliasDeclaration(node)) return placesAt([node.type], rest ?? keys);
    if (ts.isTypeParameterDeclaration(node)) return placesAt([node.constraint], rest ?? keys);
    if (!ts.isInterfaceDeclaration(node)) return placesAt(this.bindings.targetsOf(node), keys);
    const bases = node.heritageClauses?.flatMap(({ types }) => types) ?? [];
    return [...placesAt(bases, rest ?? keys), ...throughMembers(node.members, rest ?? keys)];
  }

  /** Stores through `this` are found with their class, and all others by the name of the property. */
  ofProperty(object: ts.Node, name: string, keys: Keys): Place[] {
    const stores = this.directory
      .find(name, "stores")
      .filter((store) => !isThis((store as ts.AccessExpression).expression));
    return [
      ...placesAt([object], [name, ...keys]),
      ...(stores.length <= MAX_STORES ? placesAt(stores.map(valueStoredIn), keys) : []),
    ];
  }

  ofThis(owner: Routine, keys: Keys): Place[] {
    const { parent } = owner;
    const sites = ts.isFunctionLike(owner) && !ts.isConstructorDeclaration(owner) ? this.callers.of(owner) : [];
    const receivers = sites.flatMap((site) =>
      site.kind === "call" ? placesAt([site.receiver], keys) : placesAt([site.call.expression], [CALL, ...keys]),
    );
    if (!parent || !ts.isClassLike(parent))
      return [...placesAt(parent && ts.isObjectLiteralExpression(parent) ? [parent] : [], keys), ...receivers];
    const isStatic = hasModifier(owner, ts.SyntaxKind.StaticKeyword);
    return [...placesAt([...this.hierarchy.of(parent)], isStatic ? keys : [CALL, ...keys]), ...receivers];
  }

  private ofClass(node: ts.ClassLikeDeclaration, keys: Keys): Place[] {
    const inInstance = afterKey(keys, CALL);
    const own = inInstance ?? keys;
    const constructor = node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
    const fields = constructor?.parameters.filter((field) => ts.isParameterPropertyDeclaration(field, constructor));
    const isWanted = (member: ts.Node): boolean => hasModifier(member, ts.SyntaxKind.StaticKeyword) === !inInstance;
    const members = [...node.members, ...(fields ?? [])].filter(isWanted);
    // A base class that takes type arguments holds them under names of its own, as React's `Component` does its props.
    const held = node.heritageClauses?.at(0)?.types.at(0)?.typeArguments ?? [];
    const isInherited = own.length > 0 && !members.some(({ name }) => name && nameOfKey(name) === own[0]);
    const fieldUses = (own.length > 0 ? this.directory.referencesTo(own[0], node) : [])
      .map(({ parent }) => parent)
      .filter(ts.isPropertyAccessExpression)
      .filter(({ expression }) => isThis(expression));
    return [
      ...placesAt([baseOf(node)], keys),
      ...placesAt(inInstance && constructor?.body ? resultsOf(constructor.body) : [], own),
      ...throughMembers(members, own),
      ...(isInherited ? placesAt(held, own.slice(1)) : []),
      ...fieldUses.flatMap((use) => this.storedThrough(use, own.slice(1))),
    ];
  }

  private givenTo(node: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement, keys: Keys): Place[] {
    const written = placesAt([ts.isBindingElement(node) ? undefined : node.type, node.initializer], keys);
    if (ts.isParameter(node)) {
      const inArgument = node.dotDotDotToken ? afterKey(keys, ANY_KEY) : keys;
      const sites = inArgument && isFunctionWithBody(node.parent) ? this.callers.of(node.parent) : [];
      return [...written, ...sites.flatMap((site) => passedAt(site, node, inArgument ?? keys))];
    }
    if (ts.isVariableDeclaration(node)) {
      const loop = node.parent.parent;
      return [...written, ...(ts.isForOfStatement(loop) ? placesAt([loop.expression], [ANY_KEY, ...keys]) : [])];
    }
    const whole = node.parent.parent;
    if (node.dotDotDotToken) return keys.length > 0 ? placesAt([whole], keys) : [];
    const name = ts.isObjectBindingPattern(node.parent) ? nameOfKey(node.propertyName ?? node.name) : undefined;
    return [...written, ...this.ofProperty(whole, name ?? ANY_KEY, keys)];
  }

  private storedInto(name: ts.BindingName, keys: Keys): Place[] {
    const variable = ts.isIdentifier(name) ? this.variables.of(name) : undefined;
    if (!variable?.owner || (keys.length === 0 && this.variables.isConstant(variable))) return [];
    return this.directory
      .referencesTo(variable.name, variable.owner)
      .filter(
        (use) =>
          ts.isIdentifier(use) && this.storedThrough(use, keys).length > 0 && this.variables.of(use) === variable,
      )
      .flatMap((use) => this.storedThrough(use, keys));
  }

  /** What the code around `use` puts at `keys`, as `use.a = value` and `use.a.push(value)` do. */
  private storedThrough(use: ts.Expression, keys: Keys): Place[] {
    const outer = withWrappers(use);
    const { parent } = outer;
    if (isAssigned(use)) {
      const value = valueStoredIn(use);
      const statement = ts.findAncestor(use, (node) => ts.isBinaryExpression(node) || ts.isForOfStatement(node));
      const whole =
        statement && (ts.isBinaryExpression(statement) ? statement.right : (statement as ts.ForOfStatement).expression);
      return value ? placesAt([value], keys) : placesAt([whole], [ANY_DEPTH]);
    }
    if (ts.isCallExpression(parent) && parent.arguments[0] === outer && parent.expression.getText() === "Object.assign")
      return keys.length > 0 ? placesAt(parent.arguments.slice(1), keys) : [];
    if (!isAccess(parent) || parent.expression !== outer) return [];
    const name = nameOfAccess(parent) ?? ANY_KEY;
    const call = parent.parent;
    if (ts.isCallExpression(call) && call.expression === parent) {
      const element =
        FILLING_METHODS.has(name) || name === "set" || name === "add" ? afterKey(keys, ANY_KEY) : undefined;
      return element ? placesAt(call.arguments, element) : [];
    }
    const rest = afterKey(keys, name);
    return rest ? this.storedThrough(parent, rest) : [];
  }
}

function passedAt(site: CallSite, parameter: ts.ParameterDeclaration, keys: Keys): Place[] {
  if (site.kind === "call") return placesAt(argumentsFor(parameter, site.args), keys);
  const callee = unwrap(site.call.expression);
  const data = (site.call.arguments ?? []).filter((argument) => !ts.isFunctionLike(argument));
  const inputs = [isAccess(callee) ? callee.expression : undefined, ...data];
  // A callback gets an element of a collection, the value of a promise, or what a library has to give.
  const isPromised = isAccess(callee) && nameOfAccess(callee) === "then";
  return isPromised
    ? placesAt(inputs, keys)
    : [...placesAt(inputs, [ANY_KEY, ...keys]), ...placesAt([callee], [CALL, ...keys])];
}

function valueStoredIn(target: ts.Node): ts.Expression | undefined {
  const { parent } = withWrappers(target as ts.Expression);
  return ts.isBinaryExpression(parent) ? parent.right : undefined;
}

function isThis(node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword;
}
