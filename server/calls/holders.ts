// The edges of the value-flow graph that lead into variables, parameters, members and `this`.
import ts from "typescript";
import type { Directory } from "../index/directory";
import { PUTTING_METHODS } from "../models/carriers";
import { isAssigned, nameOfAccess, nameOfKey } from "../syntax/access";
import { isBindingName } from "../syntax/names";
import { findAll, hasModifier, isAccess, isFunctionLiteral, unwrap, withWrappers } from "../syntax/nodes";
import { baseOf } from "../syntax/operands";
import { isFunctionWithBody, isGenerator, resultsOf, type Routine } from "../syntax/routines";
import type { Bindings } from "../types/bindings";
import type { Variable, Variables } from "../types/variables";
import { argumentsFor, type Callers, type CallSite } from "./callers";
import type { ClassHierarchy } from "./class-hierarchy";
import type { Members } from "./members";
import { afterKey, ANY_DEPTH, ANY_KEY, CALL, type Keys, type Place, placesAt, throughMembers } from "./places";

/** Stores under a name that has more are too likely to be into other objects. */
const MAX_STORES = 12;
/** A store is followed through this many other names for its object. */
const MAX_ALIASES = 2;

export class Holders {
  constructor(
    private readonly directory: Directory,
    private readonly variables: Variables,
    private readonly bindings: Bindings,
    private readonly members: Members,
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
    if (ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node)) {
      const required = placesAt(this.bindings.targetsOf(node), keys);
      return [...this.givenTo(node, keys), ...required, ...this.storedInto(node.name, keys, MAX_ALIASES)];
    }

    const rest = afterKey(keys, CALL);
    if (ts.isFunctionLike(node)) return rest ? givenBy(node, rest) : [];
    if (ts.isTypeAliasDeclaration(node)) return placesAt([node.type], rest ?? keys);
    if (ts.isTypeParameterDeclaration(node)) return placesAt([node.constraint], rest ?? keys);
    if (!ts.isInterfaceDeclaration(node)) return placesAt(this.bindings.targetsOf(node), keys);
    const bases = node.heritageClauses?.flatMap(({ types }) => types) ?? [];
    return [...placesAt(bases, rest ?? keys), ...throughMembers(node.members, rest ?? keys)];
  }

  ofProperty(object: ts.Node, name: string, keys: Keys): Place[] {
    return [...placesAt([object], [name, ...keys]), ...this.storedAs(name, keys)];
  }

  /** Stores through `this` are found with their class, and all others by the name of the property. */
  storedAs(name: string, keys: Keys): Place[] {
    const stores = this.directory
      .find(name, "stores")
      .filter((store) => !isThis((store as ts.AccessExpression).expression));
    // A method that is replaced says nothing of the data of that name.
    const mayFit = (value: ts.Expression | undefined): boolean =>
      keys[0] === CALL || !value || !isFunctionLiteral(unwrap(value));
    return stores.length <= MAX_STORES ? placesAt(stores.map(valueStoredIn).filter(mayFit), keys) : [];
  }

  ofThis(owner: Routine, keys: Keys): Place[] {
    const { parent } = owner;
    const sites = ts.isFunctionLike(owner) && !ts.isConstructorDeclaration(owner) ? this.callers.of(owner) : [];
    const receivers = sites.flatMap((site) =>
      site.kind === "call" ? placesAt([site.receiver], keys) : placesAt([site.call.expression], [ANY_KEY, ...keys]),
    );
    if (!parent || !ts.isClassLike(parent)) return [...placesAt([parent && homeOf(parent)], keys), ...receivers];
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
      ...(isInherited && own[0] === "props" ? this.callers.of(node) : []).flatMap((site) =>
        placesAt(site.kind === "call" ? site.args : [], own.slice(1)),
      ),
      ...fieldUses.flatMap((use) => this.storedThrough(use, own.slice(1), MAX_ALIASES)),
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
    return [
      ...written,
      ...this.ofProperty(whole, name ?? ANY_KEY, keys),
      ...placesAt(this.givenToSetterOf(node), keys),
    ];
  }

  /** As in `const [user, setUser] = useState()`. */
  private givenToSetterOf(state: ts.BindingElement): ts.Expression[] {
    const [first, setter] = ts.isArrayBindingPattern(state.parent) ? state.parent.elements : [];
    if (first !== state || !setter || !ts.isBindingElement(setter) || !/^set/.test(setter.name.getText())) return [];
    return this.callers.of(setter).flatMap((site) => (site.kind === "call" ? site.args : []));
  }

  private storedInto(name: ts.BindingName, keys: Keys, aliases: number): Place[] {
    const { directory, variables } = this;
    const variable = ts.isIdentifier(name) ? variables.of(name) : undefined;
    if (!variable?.owner || (keys.length === 0 && variables.isConstant(variable) && !isContext(variable))) return [];
    return directory
      .referencesTo(variable.name, variables.isShared(variable) ? undefined : variable.owner)
      .filter((use) => isBindingName(use) && variables.of(use) === variable)
      .flatMap((use) => this.storedThrough(use, keys, aliases));
  }

  /** What the code around `use` puts at `keys`, as `use.a = value` and `use.a.push(value)` do. */
  private storedThrough(use: ts.Expression, keys: Keys, aliases: number): Place[] {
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
    const alias = aliases > 0 && keys.length > 0 && this.aliasGiven(outer);
    if (alias) return this.storedInto(alias.name, keys, aliases - 1);
    if (!isAccess(parent) || parent.expression !== outer) return [];
    const name = nameOfAccess(parent) ?? ANY_KEY;
    const call = parent.parent;
    if (ts.isCallExpression(call) && call.expression === parent) {
      const element = PUTTING_METHODS.test(name) && afterKey(keys, ANY_KEY);
      return element ? placesAt(call.arguments, element) : [];
    }
    if (name === "Provider" && ts.isJsxOpeningLikeElement(call)) return placesAt([call.attributes], ["value", ...keys]);
    const rest = afterKey(keys, name);
    return rest ? this.storedThrough(parent, rest, aliases) : [];
  }

  /** The variable, or the parameter of the project's function, that gets `value`. */
  private aliasGiven(value: ts.Expression): ts.VariableDeclaration | ts.ParameterDeclaration | undefined {
    const { parent } = value;
    if (ts.isVariableDeclaration(parent)) return parent;
    const position = ts.isCallExpression(parent) ? parent.arguments.indexOf(value) : -1;
    const callee = position >= 0 && this.members.functionIn((parent as ts.CallExpression).expression);
    return callee && ts.isFunctionLike(callee) ? callee.parameters.at(position) : undefined;
  }
}

/** What calling `code` gives. */
function givenBy(code: ts.SignatureDeclaration, keys: Keys): Place[] {
  if (!isFunctionWithBody(code)) return placesAt([code.type], keys);
  const element = isGenerator(code) && afterKey(keys, ANY_KEY);
  const yielded = element
    ? findAll(code.body, ts.isYieldExpression).flatMap((it) =>
        placesAt([it.expression], it.asteriskToken ? keys : element),
      )
    : [];
  return [...placesAt([code.type, ...resultsOf(code.body)], keys), ...yielded];
}

/** The object that a function becomes a method of, given the node around the function. */
function homeOf(parent: ts.Node): ts.Node | undefined {
  if (ts.isPropertyAssignment(parent)) return parent.parent;
  if (ts.isBinaryExpression(parent)) return isAccess(parent.left) ? parent.left.expression : undefined;
  return ts.isObjectLiteralExpression(parent) ? parent : undefined;
}

function isContext({ declaration }: Variable): boolean {
  const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  return !!value && ts.isCallExpression(value) && value.expression.getText().endsWith("createContext");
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
