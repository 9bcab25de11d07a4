// Writes an index, the statements that keep it up to date, and the lookups that replace the searches.
import ts from "typescript";
import { type Change, lazily, needsTypes, type Writer } from "../../edits/draft";
import { plural, singular, suggestNames, suggestSetNames } from "../../edits/names";
import { declaration } from "../../edits/pieces";
import type { Line } from "../../edits/preamble";
import { asReceiver, expressionFor, naming, Printer, type Statements, statementsFor } from "../../edits/printer";
import type { TextEdit } from "../../edits/text-edit";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { isInScopeAt } from "../../invariants/speculation";
import { nameOfKey } from "../../syntax/access";
import { isJavaScript, isReference, unwrap } from "../../syntax/nodes";
import { localNames, suggestElementNames } from "../element-parameter";
import { type Contents, elementTypeOf, type Form, keyTypeOf } from "./form";
import { isNarrowedIn } from "./lookup";
import { lookupText } from "./lookup-text";

type NewName = Writer["newName"];

/** Searches of one list by one key. The first stands for all where they are alike. */
export class IndexEdit {
  private readonly first: Form;
  private readonly contents: Contents;

  constructor(
    private readonly fn: AnalyzedFunction,
    private readonly forms: readonly Form[],
  ) {
    this.first = forms[0];
    const richestFirst = ["entries", "groups", "position", "first"] as const;
    this.contents = richestFirst.find((it) => forms.some(({ contents }) => contents === it)) ?? "keys";
  }

  get className(): string {
    return this.contents === "keys" ? "Set" : "Map";
  }

  write(writer: Writer): Change | undefined {
    const { built, search, target, appends } = this.first;
    const isTyped = needsTypes(this.fn.project, search.call);
    const type = isTyped ? this.typeAt(target.anchor.node) : this.className;
    if (!type) return undefined;
    const empty = `new ${isJavaScript(search.call) ? this.className : type}()`;
    const lookups = (name: string, indexFor: (form: Form) => string): TextEdit[] =>
      this.forms.map((form) => {
        const { code, binding } = lookupText(form, this.contents, indexFor(form));
        return naming(name, expressionFor(form.node, code, binding));
      });
    if (built === "lazily") {
      const editsFor = (name: string): TextEdit[] =>
        lookups(name, (form) => `(${name} ??= ${this.builtInPlace(form, empty)})`);
      return lazily(search.call, writer, this.suggestNames(), () => type, editsFor);
    }

    const name = writer.newName(this.suggestNames());
    const updates = appends.map((append) => this.updateAt(append, name, writer.newName));
    if (!updates.every((update) => !!update)) return undefined;
    const lines = this.builtAhead(name, isTyped && isJavaScript(search.call) ? type : undefined, empty, writer);
    return {
      name,
      lines: lines.map((line) => naming(name, line)),
      edits: [...lookups(name, () => name), ...updates.map((update) => naming(name, update))],
    };
  }

  private builtAhead(name: string, comment: string | undefined, empty: string, { preamble }: Writer): Line[] {
    const { search, built, isOptional } = this.first;
    const printer = new Printer(preamble.layout, preamble.indentation);
    const declare = (value: string): Line => declaration(search.call, preamble, name, comment, value);
    if (built === "empty") return [declare(empty)];

    if (this.isPlainSet()) {
      const set = declare(this.setOfKeys(this.first, printer, empty));
      return this.skipsNaN
        ? [set, { code: `${name}.delete(NaN)`, comment: " // A search with === never finds it." }]
        : [set];
    }
    const list = `${asReceiver(search.list, printer.text(search.list))}${isOptional ? "?." : "."}`;
    const { element, position, parameters, newName } = this.callbackFor(this.first, [name]);
    const body = printer.block(this.stores(name, element, position, newName));
    return [declare(empty), { code: printer.guarded(`${list}forEach((${parameters}) => ${body})`) }];
  }

  private builtInPlace(form: Form, empty: string): string {
    const { list } = form.search;
    const printer = Printer.at(form.node);
    if (this.isPlainSet() && !this.skipsNaN) return this.setOfKeys(form, printer, empty);
    const { element, position, parameters, newName } = this.callbackFor(form, []);
    const index = newName([this.className]);
    const stores = this.stores(index, element, position, newName);
    const body = printer.block((inner) => [...stores(inner), inner.statement(`return ${index}`)]);
    const receiver = form.isOptional ? `(${list.getText()} ?? [])` : asReceiver(list, list.getText());
    return `${receiver}.reduce((${index}, ${parameters}) => ${body}, ${empty})`;
  }

  private setOfKeys(form: Form, printer: Printer, empty: string): string {
    const { types } = this.fn.project;
    const { search, match, isOptional, isSurelyThere } = form;
    const { element, parameters } = this.callbackFor(form, []);
    const text = printer.text(search.list);
    const list = `${asReceiver(search.list, text)}${isOptional ? "?." : "."}`;
    // `new Set(undefined)` is an empty set, where the search would have thrown.
    const elements = isOptional || isSurelyThere ? text : `${list}values()`;
    const isInferred =
      this.keyTypes().length === 1 && this.isOfKeyType() && !types.withoutNullish(types.of(search.list)).isUnion();
    return `${isInferred ? "new Set" : empty.slice(0, -"()".length)}(${match.key ? `${list}map((${parameters}) => ${this.keyOf(element)})` : elements})`;
  }

  private get skipsNaN(): boolean {
    return this.forms.some((form) => form.skipsNaN);
  }

  /** The names for a callback that adds each element to the index. */
  private callbackFor(
    { search }: Form,
    taken: readonly string[],
  ): { element: string; position: string; parameters: string; newName: NewName } {
    const own = this.first.search.predicate?.element;
    const ownName = own && ts.isIdentifier(own.node.name) ? own.node.name.text : undefined;
    const newName = localNames(this.fn.project, search.call, [...taken, ownName ?? ""]);
    const element = ownName ?? newName(suggestElementNames(search.list));
    const position = /position|entries/.test(this.contents) ? newName(["index", "position"]) : "";
    const parameters = `${element}${own?.annotation ?? ""}${position && `, ${position}`}`;
    return { element, position, parameters, newName };
  }

  /** Whether `new Set(keys)` will do. It has undefined for a hole, which only `includes` would find. */
  private isPlainSet(): boolean {
    const { types } = this.fn.project;
    const isPlain = ({ match, guards }: Form): boolean =>
      match.equality === "includes" ||
      (guards.length === 0 && !types.kindsOf(types.of(match.sought)).includes("nullish"));
    const canDeleteNaN = !this.skipsNaN || this.keyTypes().some((type) => types.admitsNumbers(type));
    return this.contents === "keys" && this.forms.every(isPlain) && canDeleteNaN;
  }

  private stores(index: string, element: string, position: string, newName: NewName, knownKey?: string): Statements {
    const { contents, skipsNaN } = this;
    const { guards, search } = this.first;
    const text = knownKey ?? this.keyOf(element);
    const key = isPath(text) || (contents === "keys" && !skipsNaN) ? text : newName(["key", "search key"]);
    const value = contents === "position" ? position : contents === "entries" ? `[${element}, ${position}]` : element;
    const isGrouped = contents === "groups" || contents === "entries";
    const group = isGrouped ? newName(["group", "matches"]) : "";

    const store: Statements = (printer) =>
      isGrouped
        ? [
            printer.statement(`const ${group} = ${index}.get(${key})`),
            printer.if(
              group,
              (inner) => [inner.statement(`${group}.push(${value})`)],
              (inner) => [inner.statement(`${index}.set(${key}, [${value}])`)],
            ),
          ]
        : [printer.statement(contents === "keys" ? `${index}.add(${key})` : `${index}.set(${key}, ${value})`)];
    const tests = [
      ...(skipsNaN ? [`!Number.isNaN(${key})`] : []),
      ...(contents === "first" || contents === "position" ? [`!${index}.has(${key})`] : []),
    ];
    const withKey: Statements = (printer) => [
      ...(key === text ? [] : [printer.statement(`const ${key} = ${text}`)]),
      ...onlyIf(tests, store)(printer),
    ];
    const guardTexts = guards.map((guard) => {
      const condition = search.predicate?.element.textOf(guard, element) ?? "";
      return ts.isBinaryExpression(guard) || ts.isConditionalExpression(guard) ? `(${condition})` : condition;
    });
    return onlyIf(guardTexts, withKey);
  }

  /** The statement with `append`, and then those that add the same element to the index. */
  private updateAt(append: ts.CallExpression, index: string, newName: NewName): TextEdit | undefined {
    const { project } = this.fn;
    const { list } = this.first.search;
    const [added] = append.arguments;
    const statement = append.parent as ts.ExpressionStatement;
    const position = `${list.getText()}.length - 1`;
    const key = this.contents === "keys" && this.first.guards.length === 0 ? this.keyWrittenIn(added) : undefined;
    if (ts.isIdentifier(added) || key) {
      const stores = this.stores(index, added.getText(), position, newName, key);
      return statementsFor(statement, (printer) => [printer.statement(printer.text(append)), ...stores(printer)]);
    }
    const isTyped = needsTypes(project, append);
    const type = isTyped ? this.elementTypeAt(append) : undefined;
    if (isTyped && (!type || isJavaScript(append))) return undefined;
    const element = newName(suggestElementNames(list));
    const stores = this.stores(index, element, position, newName);
    return statementsFor(statement, (printer) => [
      printer.statement(`const ${element}${type ? `: ${type}` : ""} = ${printer.text(added)}`),
      printer.statement(`${append.expression.getText()}(${element})`),
      ...stores(printer),
    ]);
  }

  /** The key of what is added, if that spells it out in a way that can be repeated. */
  private keyWrittenIn(added: ts.Expression): string | undefined {
    const { fn } = this;
    const extent = fn.flow.extents.get(added);
    const onlyReads = fn
      .stepsIn(extent ?? { first: 0, end: 0 })
      .every(
        (step) => /read|evaluate/.test(step.kind) && fn.effectsAt(step).every(({ kind }) => /^(read|work)/.test(kind)),
      );
    const name = /^\.(\w*)$|^$/.exec(this.keyOf(""))?.[1];
    const members =
      ts.isObjectLiteralExpression(added) && added.properties.every((it) => it.name && nameOfKey(it.name));
    const member = members ? added.properties.findLast((it) => it.name && nameOfKey(it.name) === name) : undefined;
    const ofMember = member && (ts.isPropertyAssignment(member) ? member.initializer : member.name);
    const value = !this.first.match.key ? added : member && !ts.isFunctionLike(member) ? ofMember : undefined;
    const text = value?.getText() ?? "";
    return extent && onlyReads && isPath(text) && !/\blength$/.test(text) ? text : undefined;
  }

  private keyOf(element: string): string {
    const { search, match } = this.first;
    return match.key && search.predicate ? search.predicate.element.textOf(match.key, element) : element;
  }

  private suggestNames(): string[] {
    const { search, match, appends } = this.first;
    // Of `accountsOfOtherUsers`, only the head leaves room for the key.
    const list = suggestNames(search.list)[0].replace(/(?<=[a-z]s)(Of|With|For|From|In|To)[A-Z].*/, "");
    const path = this.keyOf("_");
    const key = match.key && ((isPath(path) && /\w+$/.exec(path)?.[0]) || suggestNames(unwrap(match.key))[0]);
    if (this.contents === "keys") {
      const seen = appends.length > 0 ? [`seen ${plural(key ?? suggestNames(match.sought)[0])}`] : [];
      return [...seen, ...(key ? [`${singular(list)} ${plural(key)}`, `${key} set`] : suggestSetNames(search.list))];
    }
    const values = this.contents === "position" ? `${singular(list)} positions` : list;
    return key ? [`${values} by ${key}`, `${values} by ${key} map`] : [values, `${list} by value`];
  }

  private typeAt(place: ts.Node): string | undefined {
    const { typeText } = this.fn.project;
    const parts = this.keyTypes().map((type) => typeText.ofType(type, place) ?? "unknown");
    const key = parts.some((part) => /^(any|unknown)$/.test(part)) ? "unknown" : parts.join(" | ");
    if (this.contents === "keys") return `Set<${key}>`;
    if (this.contents === "position") return `Map<${key}, number>`;
    const element = this.elementTypeAt(place);
    if (!element || this.contents === "first") return element && `Map<${key}, ${element}>`;
    if (this.contents === "entries") return `Map<${key}, [${element}, number][]>`;
    return `Map<${key}, ${/ [|&] |^(keyof|readonly|typeof) /.test(element) ? `(${element})` : element}[]>`;
  }

  /** The fewest types that cover the keys and all that is sought. */
  private keyTypes(): ts.Type[] {
    const { types } = this.fn.project;
    let kept = [keyTypeOf(this.fn, this.first)];
    for (const type of this.forms.map(({ match }) => types.of(match.sought))) {
      if (!kept.some((other) => types.isAssignable(type, other)))
        kept = [...kept.filter((other) => !types.isAssignable(other, type)), type];
    }
    return kept;
  }

  private isOfKeyType(): boolean {
    return this.keyTypes()[0] === keyTypeOf(this.fn, this.first);
  }

  private elementTypeAt(place: ts.Node): string | undefined {
    const { typeText, types } = this.fn.project;
    const { search, isOptional, built, target } = this.first;
    const written = typeText.ofType(elementTypeOf(this.fn, search.list), place);
    // `any` mostly stands for a type whose package is not installed here.
    const isPlain = !!written && !/\bany\b/.test(written);
    if (isPlain && written.length <= MAX_TYPE_LENGTH) return written;
    const list = search.list.getText();
    const isNamed =
      built === "early" ||
      (!isPlain && isInScopeAt(this.fn, search.list, target.anchor, []) && !isNarrowedIn(this.fn, search.list));
    if (!isNamed || !isReference(search.list) || !/^[\w$.]+$/.test(list)) return written;
    return isOptional && types.isChecked(place) ? `NonNullable<typeof ${list}>[number]` : `(typeof ${list})[number]`;
  }
}

/** A longer type is easier to read as that of the list's elements. */
const MAX_TYPE_LENGTH = 48;

function isPath(text: string): boolean {
  return /^[\w$]+(\??\.[\w$]+|\[\d+\])*$/.test(text);
}

function onlyIf(tests: readonly string[], statements: Statements): Statements {
  if (tests.length === 0) return statements;
  const condition = tests.length === 1 ? tests[0].replace(/^\(([^()]*)\)$/, "$1") : tests.join(" && ");
  return (printer) => [printer.if(condition, statements)];
}
