import ts from "typescript";
import { indexOf } from "../index/code-index";
import { Memo } from "../index/dependencies";
import type { Directory } from "../index/directory";
import { useOf } from "../models/builtins/row";
import { isAssigned } from "../syntax/access";
import { namesIn } from "../syntax/names";
import { isAccess, isCallee, isFunctionLiteral, unwrap, withWrappers } from "../syntax/nodes";
import type { Variable } from "../types/variables";
import { type AbstractObject, isRoot } from "./abstract-objects";
import type { Project } from "./project";

/** Finds the tables of a module that no code can change, since the module only looks into them and hands them to nobody. */
export class Constants {
  private readonly answers: Memo<Variable, boolean>;

  constructor(
    private readonly project: Project,
    private readonly directory: Directory,
  ) {
    this.answers = new Memo(project.dependencies);
  }

  /** It says nothing about the objects that the table holds. */
  isNeverChanged(obj: AbstractObject): boolean {
    if (obj.kind !== "path" || obj.root.kind !== "variable" || !obj.root.isOwn || !isRoot(obj)) return false;
    const { variable } = obj.root;
    return this.answers.of(variable, () => this.isOnlyRead(variable));
  }

  private isOnlyRead(variable: Variable): boolean {
    const { variables } = this.project;
    const { owner, name } = variable;
    const value = variables.initializerOf(variable);
    if (!owner || !ts.isSourceFile(owner) || variables.isShared(variable) || !value || !isPlainTable(unwrap(value)))
      return false;
    const uses = this.directory
      .referencesTo(name, owner)
      .filter((use) => ts.isIdentifier(use) && variables.of(use) === variable);
    return indexOf(owner).dynamicScopes.length === 0 && uses.every((use) => this.onlyReads(withWrappers(use)));
  }

  private onlyReads(use: ts.Expression): boolean {
    const { parent } = use;
    if (ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)) return !isAssigned(use);
    if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.expression === use;
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return this.onlyReadsArgument(parent, use);
    if (!isAccess(parent)) return ts.isTypeQueryNode(parent);
    const member = withWrappers(parent);
    if (!isCallee(member)) return !isAssigned(parent) && !ts.isTaggedTemplateExpression(member.parent);
    const row = this.project.callees.onlyBuiltinOf(member.parent)?.row;
    // A callback is given the table too, after the element and its index.
    const isBlind = (argument: ts.Expression): boolean =>
      isFunctionLiteral(argument) &&
      argument.parameters.length <= 2 &&
      !argument.parameters.some(({ dotDotDotToken }) => dotDotDotToken) &&
      !namesIn(argument).has("arguments");
    return !!row && !row.self?.includes("write") && (!row.each || member.parent.arguments.slice(0, 1).every(isBlind));
  }

  private onlyReadsArgument(call: ts.CallExpression | ts.NewExpression, use: ts.Expression): boolean {
    const { callees } = this.project;
    const builtin = ts.isNewExpression(call)
      ? callees.builtinConstructedBy(call.expression)
      : callees.onlyBuiltinOf(call);
    return !!builtin && call.arguments?.[0] === use && /^(iterated|pairs|keys|properties)$/.test(useOf(builtin.row, 0));
  }
}

/** An object with a method or an accessor is given to that as `this`. */
function isPlainTable(node: ts.Expression): boolean {
  if (ts.isNewExpression(node)) return /^(Set|Map)$/.test(node.expression.getText());
  return (
    !ts.isObjectLiteralExpression(node) ||
    node.properties.every(
      (member) => ts.isPropertyAssignment(member) && !/^(__proto__|toJSON)$/.test(member.name.getText()),
    )
  );
}
