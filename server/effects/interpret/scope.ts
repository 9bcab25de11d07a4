import ts from "typescript";
import { append, remember } from "../../graph/collections";
import { namesIn } from "../../syntax/names";
import { encloses, unwrap } from "../../syntax/nodes";
import { type Routine, thisOwnerOf } from "../../syntax/routines";
import type { Variable } from "../../types/variables";
import { type AbstractObject, type AccessPath, PRIMITIVE, unionOf, type Value } from "../abstract-objects";
import type { Machine } from "./machine";

/** What the variables of one routine may hold, at any time. */
export class Scope {
  readonly thisValue: Value;
  /** The routine, and the callbacks that are loops in it. */
  private readonly routines: ReadonlySet<Routine>;
  private readonly cells = new Map<Variable, Set<AbstractObject>>();
  private readonly localsByName = new Map<string, Variable[]>();
  private readonly writers = new Set<ts.Node>();
  private readonly parameters = new Map<ts.Node, AccessPath>();

  constructor(private readonly machine: Machine) {
    const { flow, heap, project } = machine;
    this.thisValue = new Set([heap.newPath({ kind: "this" })]);
    this.routines = new Set([flow.routine, ...flow.sourceLoops.flatMap(({ callback }) => callback?.body ?? [])]);
    const written = new Set<Variable>();
    for (const { kind, node } of flow.steps) {
      if (kind !== "write") continue;
      this.writers.add(node).add(node.parent);
      written.add(project.variables.of(node));
    }
    for (const variable of written) if (this.isLocal(variable)) append(this.localsByName, variable.name, variable);
  }

  /** Whether each run of the routine has its own, and gives it its values by steps. */
  isLocal({ owner, declaration }: Variable): boolean {
    return !!owner && !!declaration && this.routines.has(owner) && hasSteps(declaration);
  }

  /** The assignments to it that are no steps of this routine. */
  assignmentsElsewhere(variable: Variable): readonly ts.Node[] | "anywhere" {
    const all = this.machine.project.variables.assignmentsOf(variable);
    const isBare = (node: ts.Node): boolean => ts.isVariableDeclaration(node) && this.isLocal(variable);
    return all === "anywhere" ? all : all.filter((node) => !this.writers.has(node) && !isBare(node));
  }

  valueOf(variable: Variable): Set<AbstractObject> {
    return remember(this.cells, variable, () => {
      const { heap, project } = this.machine;
      if (!this.isLocal(variable)) {
        const original = project.variables.originalOf(variable);
        if (original) return new Set(this.valueOf(original));
        return new Set([heap.newPath({ kind: "variable", variable, isOwn: this.holdsOwnObject(variable) })]);
      }
      return new Set<AbstractObject>(this.assignmentsElsewhere(variable).length > 0 ? [heap.unknown] : []);
    });
  }

  assign(variable: Variable, value: Value): void {
    const { heap, project, step } = this.machine;
    if (value.size === 0) return;
    heap.add(this.valueOf(variable), value);
    if (this.isLocal(variable) && !project.variables.isShared(variable)) return;
    this.machine.identify(value, "stored");
    heap.escape(value, step.index);
  }

  /** What the caller passed. For a rest parameter, that is each of the arguments. */
  argumentFor(node: ts.ParameterDeclaration): Value {
    const index = node.parent.parameters.filter((other) => !isThisParameter(other)).indexOf(node);
    if (index < 0) return PRIMITIVE;
    return new Set([
      remember(this.parameters, node, () => this.machine.heap.newPath({ kind: "parameter", index, node })),
    ]);
  }

  /** The local variables that `code` may use. Going by names errs on the safe side. */
  capturedBy(code: ts.Node): Variable[] {
    const names = [...namesIn(code)];
    const isOutside = ({ declaration }: Variable): boolean => !declaration || !encloses(code, declaration);
    return names.flatMap((name) => this.localsByName.get(name) ?? []).filter(isOutside);
  }

  valuesCapturedBy(code: ts.Node): Value {
    const usesThis = ts.isArrowFunction(code) && /\b(this|super)\b/.test(code.getText());
    const values = this.capturedBy(code).map((variable) => this.valueOf(variable));
    return unionOf([...values, usesThis ? this.thisAt(code) : PRIMITIVE]);
  }

  /** A `function` that is a callback loop has a `this` of its own, which its call may have given. */
  thisAt(node: ts.Node): Value {
    const { routine } = this.machine.flow;
    const isOurs = thisOwnerOf(node) === (ts.isArrowFunction(routine) ? thisOwnerOf(routine) : routine);
    return isOurs ? this.thisValue : new Set([this.machine.heap.unknown]);
  }

  private holdsOwnObject(variable: Variable): boolean {
    const { owner } = variable;
    const { variables, callees } = this.machine.project;
    const initializer = variables.initializerOf(variable);
    if (!initializer || !owner || !(ts.isSourceFile(owner) || encloses(owner, this.machine.flow.routine))) return false;
    const node = unwrap(initializer);
    if (!ts.isNewExpression(node)) return ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node);
    const gives = callees.builtinConstructedBy(node.expression)?.row.gives;
    // A typed array may be a view of another's memory.
    return gives === "bytes" ? !!node.arguments?.every(ts.isNumericLiteral) : gives !== undefined;
  }
}

function hasSteps(declaration: ts.Node): boolean {
  return (
    ts.isVariableDeclaration(declaration) ||
    ts.isBindingElement(declaration) ||
    ts.isParameter(declaration) ||
    ts.isFunctionDeclaration(declaration) ||
    ts.isClassDeclaration(declaration)
  );
}

export function isThisParameter({ name }: ts.ParameterDeclaration): boolean {
  return ts.isIdentifier(name) && name.text === "this";
}
