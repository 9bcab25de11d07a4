// Looks in the project for code which shows that a premise is false. Finding none proves nothing.
import ts from "typescript";
import { argumentsFor } from "../calls/callers";
import type { Project } from "../effects/project";
import { namesIn } from "../syntax/names";
import { encloses, findAll, isAccess, isFunctionLiteral, isMethodCall, unwrap } from "../syntax/nodes";
import { isFunctionWithBody, routineAround } from "../syntax/routines";
import { arrayKindOf, elementsGivenTo, isAllocation } from "./arrays";
import { valueNumberOf } from "./fixed-values";
import type { Legality, Premise } from "./legality";
import { integerIn } from "./magnitudes";

/** The arguments of one call of the function that has the loop. */
type Call = readonly ts.Expression[];

const MAX_DEPTH = 8;

export function withoutFalsePremises(project: Project, legality: Legality): Legality {
  for (const premise of legality.kind === "legal" ? legality.premises : []) {
    const routine = routineAround(premise.at);
    const sites = ts.isFunctionLike(routine) ? project.callers.of(routine) : [];
    for (const call of [[], ...sites.flatMap((site) => (site.kind === "call" ? [site.args] : []))]) {
      const at = new Refutation(project, routine, call).of(premise);
      if (at) return { kind: "obstacle", reason: "false premise", premise, at };
    }
  }
  return legality;
}

class Refutation {
  constructor(
    private readonly project: Project,
    private readonly routine: ts.Node,
    private readonly call: Call,
  ) {}

  of(premise: Premise): ts.Node | undefined {
    switch (premise.kind) {
      case "is integer":
        return this.fractionIn(premise.at, 0);
      case "is number":
        return [this.valueOf(premise.at)].find((value) => /^(string|bigint)$/.test(this.kindOf(value)));
      case "is present":
        // Only a handler could look at what the nest has done so far.
        return [premise.at, ...this.call].map((node) => ts.findAncestor(node, ts.isTryStatement)).find((node) => node);
      case "has distinct rows":
        return this.repeatedRowIn(premise.at);
      case "is another array":
      case "shares no buffer":
      case "shares no row":
        return this.commonMemoryOf(premise.at, premise.other, premise.kind === "shares no row");
      case "is distinct":
        return this.commonMemoryOf(receiverOf(premise.at), receiverOf(premise.read), false);
      case "leaves alone":
        return premise.cause === "call" ? this.writerOf(premise.at, premise.read) : undefined;
      default:
        return undefined;
    }
  }

  /** Follows constants, parameters to their arguments, and properties into object literals. */
  private valueOf(expression: ts.Expression, depth = 0): ts.Expression {
    const node = this.project.variables.trace(expression);
    const { declaration } = this.project.variables.namedBy(node) ?? {};
    let next: ts.Expression | undefined;
    if (declaration && ts.isParameter(declaration) && declaration.parent === this.routine)
      next = argumentsFor(declaration, this.call).at(0) ?? declaration.initializer;
    else if (ts.isPropertyAccessExpression(node))
      next = propertyOf(this.valueOf(node.expression, depth + 1), node.name.text);
    return next && depth < MAX_DEPTH && !ts.isSpreadElement(next) ? this.valueOf(next, depth + 1) : node;
  }

  private kindOf(node: ts.Expression): string {
    return this.project.types.kindsOf(this.project.types.of(node)).join();
  }

  private fractionIn(expression: ts.Expression, depth: number): ts.Node | undefined {
    const node = this.valueOf(expression);
    if (depth > MAX_DEPTH) return undefined;
    if (ts.isPrefixUnaryExpression(node)) return this.fractionIn(node.operand, depth + 1);
    if (!ts.isBinaryExpression(node)) {
      const isOdd = ts.isNumericLiteral(node)
        ? integerIn(this.project, node) === undefined
        : /^(NaN|Infinity|Math\.[A-Z]\w*)$/.test(node.getText());
      return isOdd ? node : undefined;
    }
    const operator = node.operatorToken.getText();
    if (operator === "/") return node;
    return /^[-+*%]$/.test(operator)
      ? (this.fractionIn(node.left, depth + 1) ?? this.fractionIn(node.right, depth + 1))
      : undefined;
  }

  private commonMemoryOf(a: ts.Node, b: ts.Node, countsRows: boolean): ts.Node | undefined {
    if (!ts.isExpression(a) || !ts.isExpression(b)) return undefined;
    const owners = new Set(this.ownersOf(a, countsRows, 0));
    return this.ownersOf(b, countsRows, 0).some((owner) => owners.has(owner))
      ? (this.call.at(0)?.parent ?? b)
      : undefined;
  }

  /** Names for the objects whose memory, or whose rows, an array has. */
  private ownersOf(expression: ts.Expression, countsRows: boolean, depth: number): (ts.Node | string)[] {
    const { project } = this;
    const node = this.valueOf(ts.isSpreadElement(expression) ? expression.expression : expression);
    const ownersOf = (parts: readonly ts.Expression[]): (ts.Node | string)[] =>
      depth < MAX_DEPTH ? parts.flatMap((part) => this.ownersOf(part, countsRows, depth + 1)) : [];
    if (isMethodCall(node, "subarray") || (countsRows && isMethodCall(node, ...SHALLOW_COPIES)))
      return [node, ...ownersOf([node.expression.expression])];
    if (ts.isNewExpression(node)) {
      const buffers = node.arguments?.filter((argument) => /ArrayBuffer/.test(this.kindOf(argument)));
      return [node, ...ownersOf(buffers ?? [])];
    }
    if (ts.isArrayLiteralExpression(node) && countsRows) return [node, ...ownersOf(node.elements)];
    if (!isAccess(node)) return [ts.isIdentifier(node) ? valueNumberOf(project, node) : node];
    const isPart = ts.isPropertyAccessExpression(node) ? node.name.text === "buffer" : countsRows;
    if (isPart) return ownersOf([node.expression]);
    const key = ts.isPropertyAccessExpression(node) ? node.name.text : this.valueOf(node.argumentExpression).getText();
    return ownersOf([node.expression]).map((owner) => `${typeof owner === "string" ? owner : owner.pos}.${key}`);
  }

  /** A row that is put in more than one place, or that is a view of memory which others may have too. */
  private repeatedRowIn(matrix: ts.Expression): ts.Node | undefined {
    const { project } = this;
    const made = resultOf(project, this.valueOf(matrix));
    if (isMethodCall(made, "fill")) return made;
    const rows = [...(elementsGivenTo(project, made) ?? []), ...rowsAddedTo(project, made)];
    return rows.find((row) => {
      const value = project.variables.trace(row);
      const repeats = (node: ts.Node): boolean => ts.isIterationStatement(node, false) || isFunctionLiteral(node);
      const repetition = ts.findAncestor(row, (node) => (encloses(node, made) ? "quit" : repeats(node)));
      if (!isAllocation(project, value))
        return !ts.isCallExpression(value) || arrayKindOf(project, value) === "TypedArray";
      const isTwice = rows.some((other) => other !== row && project.variables.trace(other) === value);
      return isTwice || (!!repetition && !encloses(repetition, value));
    });
  }

  /** A function that assigns to the variable, or a callback that comes with what the loop reads and also names it. */
  private writerOf(call: ts.Node, read: ts.Node): ts.Node | undefined {
    const { variables } = this.project;
    const variable = variables.namedBy(read);
    const assignments = variable ? variables.assignmentsOf(variable) : [];
    const assignment =
      assignments === "anywhere" ? undefined : assignments.find((node) => routineAround(node) !== variable?.owner);
    if (assignment || !ts.isCallExpression(call)) return assignment;
    const callback = this.valueOf(call.expression);
    let owner = receiverOf(read);
    while (isAccess(owner)) owner = unwrap(owner.expression);
    const original = ts.isExpression(owner) ? this.valueOf(owner) : owner;
    const name = ts.isVariableDeclaration(original.parent) ? original.parent.name : original;
    return isFunctionLiteral(callback) && namesIn(callback.body).has(name.getText()) ? callback : undefined;
  }
}

const SHALLOW_COPIES = ["slice", "concat", "filter", "reverse", "toReversed"];

/** What a call of one of the project's functions returns last, or else `node` itself. */
function resultOf({ callees, variables }: Project, node: ts.Expression): ts.Expression {
  const [routine] = ts.isCallExpression(node) ? callees.of(node.expression).routines : [];
  const body = routine && isFunctionWithBody(routine) ? routine.body : undefined;
  const result = body && ts.isBlock(body) ? body.statements.findLast(ts.isReturnStatement)?.expression : body;
  return result ? variables.trace(result) : node;
}

function receiverOf(node: ts.Node): ts.Node {
  const access = ts.isCallExpression(node) ? node.expression : node;
  return isAccess(access) ? access.expression : node;
}

function propertyOf(object: ts.Expression, name: string): ts.Expression | undefined {
  const member =
    ts.isObjectLiteralExpression(object) && object.properties.find((other) => other.name?.getText() === name);
  if (member && ts.isPropertyAssignment(member)) return member.initializer;
  return member && ts.isShorthandPropertyAssignment(member) ? member.name : undefined;
}

/** What is pushed onto, or stored in, the variable that `made` is the first value of. */
function rowsAddedTo({ variables, dependencies }: Project, made: ts.Expression): ts.Expression[] {
  const { parent } = made;
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name)) return [];
  const variable = variables.of(parent.name);
  dependencies.add(routineAround(made));
  return findAll(routineAround(made), isAccess)
    .filter(
      ({ expression }) =>
        ts.isIdentifier(expression) && expression.text === variable.name && variables.of(expression) === variable,
    )
    .flatMap(({ parent: user, end }) => {
      if (isMethodCall(user, "push", "unshift") && user.expression.end === end) return [...user.arguments];
      const isStore =
        ts.isBinaryExpression(user) && user.operatorToken.kind === ts.SyntaxKind.EqualsToken && user.left.end === end;
      return isStore ? [user.right] : [];
    });
}
