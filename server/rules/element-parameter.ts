import ts from "typescript";
import type { Writer } from "../edits/draft";
import { lineStartsIn } from "../edits/layout";
import { chooseName, singular, suggestNames } from "../edits/names";
import { applyEdits, type TextEdit } from "../edits/text-edit";
import type { Project } from "../effects/project";
import type { Step } from "../flow/flow-graph";
import type { AnalyzedFunction } from "../invariants/analyzed-function";
import { isBindingName, namesIn } from "../syntax/names";
import { findAll, isCallee, spanOf, withWrappers } from "../syntax/nodes";
import type { Variable } from "../types/variables";

/** The parameter in which a callback gets an element. Code that uses it can be written again for another name. */
export class ElementParameter {
  private constructor(
    private readonly project: Project,
    readonly node: ts.ParameterDeclaration,
    /** How each of its variables is reached from the element, such as `.owner.id`. */
    private readonly paths: ReadonlyMap<Variable, string>,
  ) {}

  /** Undefined if a variable of it is more than a name for a part of the element. */
  static of(project: Project, node: ts.ParameterDeclaration): ElementParameter | undefined {
    const { variables, types } = project;
    const paths = new Map<Variable, string>();
    const add = (part: ts.ParameterDeclaration | ts.BindingElement, path: string): boolean => {
      const { name } = part;
      if (part.initializer || part.dotDotDotToken) return false;
      if (ts.isIdentifier(name)) {
        paths.set(variables.of(name), path);
        return name.text !== "this" && variables.isConstant(variables.of(name));
      }
      if (ts.isArrayBindingPattern(name)) {
        const isArray = types.kindsOf(types.of(name)).every((kind) => kind === "Array" || kind === "any");
        return isArray && name.elements.every((each, i) => ts.isOmittedExpression(each) || add(each, `${path}[${i}]`));
      }
      return name.elements.every((each) => {
        const key = each.propertyName ?? each.name;
        const step = ts.isIdentifier(key) ? `.${key.text}` : `[${key.getText()}]`;
        return !ts.isComputedPropertyName(key) && add(each, path + step);
      });
    };
    if (!add(node, "")) return undefined;
    const parameter = new ElementParameter(project, node, paths);
    // As a method of the element, it would get a `this`.
    const isPartCalled = !ts.isIdentifier(node.name) && parameter.usesIn(node.parent).some(isCalled);
    return isPartCalled ? undefined : parameter;
  }

  usesIn(node: ts.Node): ts.Identifier[] {
    return findAll(node, isBindingName).filter((name) => this.paths.has(this.project.variables.of(name)));
  }

  isUsedIn(node: ts.Node): boolean {
    return this.usesIn(node).length > 0;
  }

  /** The steps that take the element apart, but for those that fill a variable which `users` do without. */
  stepsFor(fn: AnalyzedFunction, callback: readonly Step[], users: readonly ts.Node[]): Step[] {
    const { variables } = fn.project;
    const used = new Set(users.flatMap((user) => this.usesIn(user)).map((name) => variables.of(name)));
    return callback.filter(
      (step) =>
        this.node.pos <= step.node.pos &&
        step.node.end <= this.node.end &&
        (step.kind !== "write" || used.has(variables.of(step.node))),
    );
  }

  /** What makes `node` speak of `element` and no longer of this parameter. */
  editsFor(node: ts.Node, element: string): TextEdit[] {
    return this.usesIn(node).map((name) => {
      const text = element + this.paths.get(this.project.variables.of(name));
      const isShorthand = ts.isShorthandPropertyAssignment(name.parent) && text !== name.text;
      return { ...spanOf(name), text: isShorthand ? `${name.text}: ${text}` : text };
    });
  }

  /** The text of `node` for another name of the element. It is on one line, unless comments forbid that. */
  textOf(node: ts.Node, element: string): string {
    const { text } = node.getSourceFile();
    const start = node.getStart();
    const breaks = /\/\/|[;}]\s*[\r\n]|\breturn\b/.test(node.getText()) ? [] : lineStartsIn(node);
    const joins = breaks.map((lineStart): TextEdit => {
      const from = start + text.slice(start, lineStart).trimEnd().length;
      const end = node.end - text.slice(lineStart, node.end).trimStart().length;
      return {
        start: from,
        end,
        text: /^(\??\.|[)\]])/.test(text.slice(end, end + 2)) || /[([]/.test(text[from - 1]) ? "" : " ",
      };
    });
    const edits = [...this.editsFor(node, element), ...new Map(joins.map((join) => [join.start, join])).values()];
    const inOrder = edits.sort((a, b) => a.start - b.start);
    return applyEdits(
      node.getText(),
      inOrder.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start })),
    );
  }

  /** The annotation that a new parameter must repeat, since the code may rely on it. */
  get annotation(): string {
    return this.node.type?.kind === ts.SyntaxKind.AnyKeyword ? ": any" : "";
  }
}

function isCalled(name: ts.Identifier): boolean {
  const outer = withWrappers(name);
  return isCallee(outer) || ts.isTaggedTemplateExpression(outer.parent);
}

/** Gives names for the variables of new code, which hide nothing at `place` and which nothing in `place` hides. */
export function localNames({ variables }: Project, place: ts.Node, taken: readonly string[]): Writer["newName"] {
  const names = new Set([...taken, ...namesIn(place)]);
  return (suggestions) => {
    const name = chooseName(suggestions, (other) => names.has(other) || variables.isInScope(other, place));
    names.add(name);
    return name;
  };
}

/** Phrases for one element of `list`, best first. */
export function suggestElementNames(list: ts.Expression): string[] {
  const [phrase] = suggestNames(list);
  return [...(singular(phrase) === phrase ? [] : [singular(phrase)]), "item", "entry", "element"];
}
