// Which objects may be a framework's, or a Proxy, whatever their types say.
import ts from "typescript";
import { ANY_KEY, CALL, INSTANCE, type Keys, type Place, placesAt } from "../calls/places";
import { collectionMethodNamed, type ValueFlow } from "../calls/value-flow";
import { remember } from "../graph/collections";
import { indexOf } from "../index/code-index";
import { Memo } from "../index/dependencies";
import type { Directory } from "../index/directory";
import { HAZARDS } from "../index/hazards";
import {
  type Framework,
  frameworkOfFile,
  frameworkOfGlobal,
  frameworkOfModule,
  FRAMEWORKS,
  isRune,
  isStoreValue,
  SOLID,
  SVELTE,
} from "../models/frameworks";
import { nameOfKey } from "../syntax/access";
import { moduleNamedBy } from "../syntax/modules";
import { unwrap } from "../syntax/nodes";
import { thisOwnerOf } from "../syntax/routines";
import type { Bindings } from "../types/bindings";
import type { Compilers } from "../types/compilers";

/** A search that has seen this many places stops, and goes by the frameworks that their files use. */
const MAX_PLACES = 150;
/** It goes on for so long after a find, in case another framework asks for more caution. */
const MAX_PLACES_AFTER_FIND = 8;

export class ExoticObjects {
  private readonly found = new Map<ts.Node, Memo<string, readonly Framework[]>>();
  private used: readonly Framework[] | undefined;

  constructor(
    private readonly directory: Directory,
    private readonly flow: ValueFlow,
    private readonly bindings: Bindings,
    private readonly compilers: Compilers,
  ) {}

  /** Those that any file of the project uses. Without any, all is plain data. */
  get frameworks(): readonly Framework[] {
    const isUsed = (framework: Framework): boolean =>
      this.directory.has(framework.name, "hazards") || (framework === SOLID && this.compilers.isSolidProject);
    return (this.used ??= FRAMEWORKS.filter(isUsed));
  }

  /** The frameworks whose object may be at `keys` in the value of `node`. */
  at(node: ts.Node, keys: Keys = []): readonly Framework[] {
    if (this.frameworks.length === 0) return [];
    const known = remember(this.found, node, () => new Memo(this.directory.dependencies));
    return known.of(keys.join(), () => this.search({ node, keys }));
  }

  private search(start: Place): Framework[] {
    const found = new Set<Framework>();
    const ends = new Set<Place>();
    const sourcesOf = (place: Place): Place[] =>
      ends.has(place) ? [] : [...this.convertersOf(place.node), ...this.flow.sourcesOf(place)];
    const nodes: ts.Node[] = [];
    let sinceFind = 0;
    for (const place of this.flow.search(start, sourcesOf)) {
      if (found.size > 0 && sinceFind++ === MAX_PLACES_AFTER_FIND) break;
      if (nodes.push(place.node) > MAX_PLACES && found.size === 0) return this.usedBeside(nodes);
      const isPlain = this.makesPlainData(place.node);
      const framework = isPlain ? undefined : this.sourceAt(place);
      if (isPlain || framework) ends.add(place);
      if (framework && !leadsToPlainData(place.keys, framework)) found.add(framework);
      if (found.size === this.frameworks.length) break;
    }
    return [...found];
  }

  /** A framework's objects are everywhere in the code that uses it. A Proxy mostly stays where it is. */
  private usedBeside(nodes: readonly ts.Node[]): Framework[] {
    const files = [...new Set(nodes.map((node) => node.getSourceFile()))].filter((file) => !file.isDeclarationFile);
    return this.frameworks.filter(
      ({ name, modules }) => modules && files.some((file) => indexOf(file).hazards.has(name)),
    );
  }

  private makesPlainData(node: ts.Node): boolean {
    const callee = ts.isCallExpression(node) ? node.expression : undefined;
    const name = callee && (ts.isPropertyAccessExpression(callee) ? callee.name : callee);
    return !!name && ts.isIdentifier(name) && this.frameworks.some(({ plain }) => plain?.test(name.text));
  }

  private sourceAt({ node, keys }: Place): Framework | undefined {
    if (node.kind === ts.SyntaxKind.ThisKeyword) return this.receiving(thisOwnerOf(node));
    if (ts.isParameter(node)) return this.compilers.isSolidProps(node) ? SOLID : this.takingOptions(node.parent);
    if (ts.isIdentifier(node)) {
      if (isStoreValue(node.text, node)) return SVELTE;
      const framework = frameworkOfGlobal(node.text);
      return framework && this.bindings.isUndeclared(node) ? framework : undefined;
    }
    const imported = importAt(node);
    const framework = imported && frameworkOfModule(imported.module);
    if (!framework) return undefined;
    const path = imported.name === undefined ? keys : [imported.name, ...keys];
    const type = path.indexOf(INSTANCE);
    const isPlain = type >= 0 ? !framework.types?.test(path[type - 1]) : leadsToPlainData(path, framework);
    return isPlain ? undefined : framework;
  }

  /** The framework that gives `routine` its `this`. */
  private receiving(routine: ts.Node): Framework | undefined {
    const isInClass = !!routine.parent && ts.isClassLike(routine.parent);
    return isInClass ? undefined : (frameworkOfFile(routine.getSourceFile().fileName) ?? this.takingOptions(routine));
  }

  /** Options are often exported bare, from a file that imports nothing. */
  private takingOptions(code: ts.Node): Framework | undefined {
    const keys: string[] = [];
    let node = code;
    for (
      ;
      ts.isObjectLiteralElement(node.parent ?? node) || ts.isObjectLiteralExpression(node.parent ?? node);
      node = node.parent
    )
      if (ts.isObjectLiteralElement(node) && node.name) keys.push(nameOfKey(node.name) ?? "");
    const isPassed = !!node.parent && (ts.isCallExpression(node.parent) || ts.isNewExpression(node.parent));
    const isExported = !!node.parent && ts.isExportAssignment(node.parent);
    const hasOption = ({ name, options }: Framework): boolean =>
      keys.some((key) => options?.test(key)) &&
      (isExported || (isPassed && indexOf(code.getSourceFile()).hazards.has(name)));
    return this.frameworks.find(hasOption);
  }

  /** The decorators and calls that may make the object itself exotic, as `makeAutoObservable(this)` does. */
  private convertersOf(node: ts.Node): Place[] {
    const isClass = ts.isClassLike(node);
    if (!isClass && !ts.isVariableDeclaration(node)) return [];
    const decorators = (isClass ? [node, ...node.members] : []).flatMap(
      (decorated) => (ts.canHaveDecorators(decorated) && ts.getDecorators(decorated)) || [],
    );
    const subjects = isClass ? ["this", node.name?.text] : [node.name.getText()];
    const calls = (indexOf(node.getSourceFile()).hazards.get(HAZARDS.conversion) ?? [])
      .filter(ts.isCallExpression)
      .filter((call) => {
        const subject = call.arguments.at(0)?.getText();
        return subjects.includes(subject) && (subject !== "this" || ts.findAncestor(call, ts.isClassLike) === node);
      });
    const callees = [
      ...decorators.map(({ expression }) => (ts.isCallExpression(expression) ? expression.expression : expression)),
      ...calls.map(({ expression }) => expression),
      ...(isClass ? node.members.flatMap(runeOf) : []),
    ];
    const distinct = new Map(callees.map((callee) => [callee.getText(), callee]));
    return placesAt([...distinct.values()], [ANY_KEY]);
  }
}

/** A class field that is declared with a rune becomes a pair of accessors. */
function runeOf(member: ts.ClassElement): ts.Expression[] {
  const value = ts.isPropertyDeclaration(member) && member.initializer && unwrap(member.initializer);
  return value && ts.isCallExpression(value) && isRune(value.expression) ? [value.expression] : [];
}

/** The module that a declaration or a call loads, and the export that it takes. */
function importAt(node: ts.Node): { readonly module: string; readonly name?: string } | undefined {
  if (ts.isSourceFile(node)) return undefined;
  const { fileName, isDeclarationFile } = node.getSourceFile();
  const installed = isDeclarationFile && /^.*\/node_modules\/(.+)/.exec(fileName)?.[1];
  if (installed) return { module: installed, name: (node as ts.NamedDeclaration).name?.getText() };
  const isNamed = ts.isImportSpecifier(node) || ts.isExportSpecifier(node);
  const isWhole = ts.isImportClause(node) || ts.isNamespaceImport(node) || ts.isNamespaceExport(node);
  const loader =
    isNamed || isWhole
      ? ts.findAncestor(node, ts.isStatement)
      : ts.isImportEqualsDeclaration(node)
        ? node.moduleReference
        : node;
  const module = loader && moduleNamedBy(loader)?.text;
  return module === undefined
    ? undefined
    : { module, name: isNamed ? (node.propertyName ?? node.name).text : undefined };
}

/** The value flow knows where a built-in's result comes from, so that is not exotic for its receiver's sake. */
function leadsToPlainData(keys: Keys, { plain }: Framework): boolean {
  return keys.some((key, position) => plain?.test(key) || (keys[position + 1] === CALL && collectionMethodNamed(key)));
}
