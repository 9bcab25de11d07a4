// What Svelte's compiler adds to a script, runes aside: `$:` statements, `export let`, `$store`, and assignments that
// tell the page to update.
import ts from "typescript";
import { isAssigned } from "../../../syntax/access";
import { isBindingName } from "../../../syntax/names";
import { findAll, hasModifier, isAccess, isWrapper, spanOf, withWrappers } from "../../../syntax/nodes";
import { type Code, shown, textOf, written } from "../code";
import { isConstant, namesBoundBy, namesDeclaredIn, namesImportedIn, variablesIn } from "../syntax";
import type { Translator } from "../translator";

const RUNE = /^\$(state|derived|props|bindable|effect|inspect|host)$/;
/** What follows a rune. A store may have the name of one. */
const RUNE_CALL = /(\.(raw|snapshot|eager|by|id|pre|root|tracking|pending|trace))?[(<]/;
const VALUE_OF_STORE = "<T>(store: { subscribe(run: (value: T) => void): unknown }) => T";

const REACTIVE_ADVICE = "Keep the result in a '$:' declaration of its own: a constant would not be updated.";
const ASSIGNMENT_ADVICE = "It is the assignment that updates the page, so keep one after the loop.";

export function isLegacy({ statements }: ts.SourceFile): boolean {
  return statements.some(isReactive) || variablesIn(statements).some(isProp);
}

/** Declares what the script leaves undeclared, and gives the code for what may happen between two of its steps. */
export function reactivityOf(translator: Translator, markup: Code): Code {
  const { file } = translator;
  const declared = new Set([...namesDeclaredIn(file.statements), ...namesImportedIn(file.statements)]);
  const reactions = file.statements.filter(isReactive).map(({ statement }) => {
    const { start, end } = spanOf(statement);
    translator.fence({ start, end, advice: REACTIVE_ADVICE });
    declareTargetsOf(statement, declared, translator);
    // It runs again later, so it writes and reads as a function would.
    return findAll(statement, isBindingName)
      .filter(({ text }) => declared.has(text))
      .map((name) => (isAssigned(name) ? written(name.text) : shown(name.text)));
  });
  declareStores(`${file.text} ${textOf(markup)}`, declared, translator);
  for (const name of findAll(file, isBindingName)) if (declared.has(name.text)) keepAssignment(name, translator);

  const props = variablesIn(file.statements).filter((variable) => isProp(variable) || isExportedAs(variable, file));
  return [reactions, props.flatMap(({ name }) => namesBoundBy(name)).map(written)];
}

/** `$: total = …` declares `total`. A copy of the statement gives it its type. */
function declareTargetsOf(statement: ts.Statement, declared: Set<string>, translator: Translator): void {
  const [assignment] = ts.isExpressionStatement(statement) ? findAll(statement, ts.isBinaryExpression) : [];
  if (assignment?.operatorToken.kind !== ts.SyntaxKind.EqualsToken || withWrappers(assignment).parent !== statement)
    return;
  const targets = findAll(assignment.left, isBindingName)
    .filter(isAssigned)
    .map(({ text }) => text);
  const fresh = targets.filter((name) => !declared.has(name) && !name.startsWith("$"));
  if (fresh.length === 0) return;
  const isPattern = fresh.length === targets.length && findAll(assignment.left, isAccess).length === 0;
  translator.append(`var ${isPattern ? assignment.getText() : fresh.join()};\n`);
  for (const name of fresh) declared.add(name);
}

/** `$count` follows the store `count` as a derived value would. A new variable `state` would make a store of `$state`. */
function declareStores(text: string, declared: Set<string>, translator: Translator): void {
  translator.declare("$$valueOf", VALUE_OF_STORE);
  for (const name of new Set(text.match(/(?<![\p{ID_Continue}$])\$[\p{ID_Start}_][\p{ID_Continue}$]*/gu))) {
    const store = name.slice(1);
    const isRune = RUNE.test(name) && new RegExp(`\\${name}${RUNE_CALL.source}`).test(text);
    if (isRune && !declared.has(store)) translator.append(`var ${store};\n`);
    if (isRune || !declared.has(store) || declared.has(name)) continue;
    translator.append(`let ${name} = $derived($$valueOf(${store}));\n`);
    declared.add(name);
  }
}

/** `rows = [...rows, row]` and `rows[0].total = 1` update the page. `rows.push(row)` and `first.total = 1` may not. */
function keepAssignment(name: ts.Identifier, translator: Translator): void {
  let target: ts.Expression = name;
  while ((isAccess(target.parent) || isWrapper(target.parent)) && target.parent.expression === target)
    target = target.parent;
  if (!isAssigned(target)) return;
  const keep = (start: number, end: number): void =>
    translator.fence({ start, end, isClosed: true, advice: ASSIGNMENT_ADVICE });
  keep(name.getStart(), name.end);
  if (!ts.isBinaryExpression(target.parent)) return;
  const { operatorToken, right } = target.parent;
  // Advice to grow the value in place must come with ours.
  const isCopy = /^[[{]/.test(right.getText()) || right.getText().startsWith(`${target.getText()}.concat`);
  keep(operatorToken.getStart(), isCopy ? right.getStart() + 1 : operatorToken.end);
}

function isReactive(node: ts.Statement): node is ts.LabeledStatement {
  return ts.isLabeledStatement(node) && node.label.text === "$";
}

function isProp(variable: ts.VariableDeclaration): boolean {
  return !isConstant(variable) && hasModifier(variable.parent.parent, ts.SyntaxKind.ExportKeyword);
}

/** `let kind; export { kind as class }` declares a prop too. */
function isExportedAs(variable: ts.VariableDeclaration, { statements }: ts.SourceFile): boolean {
  const exported = statements.filter(ts.isExportDeclaration).flatMap((node) => findAll(node, ts.isIdentifier));
  return !isConstant(variable) && exported.some(({ text }) => namesBoundBy(variable.name).includes(text));
}
