// Follows a change of top-level statements, by names and imports, to all the statements whose meaning it may change.
import ts from "typescript";
import type { Lookups } from "../../effects/lookups";
import { namesGivenBy, patchAt } from "../../effects/patches";
import { entriesIn, type Entry, indexOf } from "../../effects/project-index";
import { isModule } from "../../flow/syntax";
import type { Place } from "../../report/report";
import type { Compilation } from "./compilation";
import { addsGlobals } from "./internals";
import type { Edit } from "./revision";
import {
  ALL,
  bindingsImportedBy,
  isBridge,
  type Bridge,
  mayUseMember,
  mentions,
  namesDeclaredBy,
  namesExportedBy,
  namesShapedBy,
  renamingsIn,
  statementAt,
  topLevelOf,
} from "./top-level";

/** In characters. Following an edit through more code than this would hold up the answer that is waiting. */
const MAX_REACH = 200_000;

/** These speak for more than their own statement. */
const DIRECTIVES = /@ts-(no)?check|@jsx|use strict|loop-insight-ignore|<reference/;

/** The places are those after the edits. Undefined if the edits may matter to any code. */
export function placesReachedBy(edits: readonly Edit[], program: Compilation, lookups: Lookups): Place[] | undefined {
  const ripple = new Ripple(program, lookups);
  for (const edit of edits) ripple.start(edit);
  return ripple.spread()?.map((node) => ({ fileName: node.getSourceFile().fileName, start: node.pos, end: node.end }));
}

class Ripple {
  private readonly reached = new Set<ts.Node>();
  private readonly followed = new Set<string>();
  private readonly pending: (() => void)[] = [];
  private reach = 0;
  private changesExportNames = false;

  constructor(
    private readonly program: Compilation,
    private readonly lookups: Lookups,
  ) {}

  start({ before, after, start, end, growth }: Edit): void {
    const newEnd = end + growth;
    const oldText = before.text.slice(start, end);
    const withNext = after.text.slice(start, statementAt(after, newEnd).end);
    this.reach += oldText.length;
    this.giveUpIf(isGlobal(before) || ts.isExternalModule(before) !== ts.isExternalModule(after));
    this.giveUpIf(DIRECTIVES.test(oldText) || DIRECTIVES.test(withNext));
    if (this.reach > MAX_REACH) return;

    // The old statements have lost their nodes to the new ones.
    const old = topLevelOf(ts.createSourceFile(after.fileName, oldText, after.languageVersion, true));
    const now = topLevelOf(after).filter(({ pos, end }) => start <= pos && end <= newEnd);
    const differing = <T>(partsOf: (statement: ts.Node) => readonly T[] | undefined): T[] =>
      inOnlyOne(
        old.flatMap((node) => partsOf(node) ?? []),
        now.flatMap((node) => partsOf(node) ?? []),
      );
    this.changesExportNames ||= differing(namesExportedBy).length > 0;
    this.giveUpIf(differing(namesDeclaredBy).some((name) => this.mayBeWritten(name)));
    for (const { from, to } of differing(bindingsImportedBy)) {
      this.giveUpIf(from === ALL || this.mayBeWritten(from) || this.mayBeWritten(to));
      this.followName(after, to);
    }
    for (const statement of old) this.followEffectsOf(statement, after);
    for (const statement of now) this.add(statement);
  }

  spread(): ts.Node[] | undefined {
    for (let next; this.reach <= MAX_REACH && (next = this.pending.pop());) next();
    return this.reach <= MAX_REACH ? [...this.reached] : undefined;
  }

  /** A fix may need a global such as `Set`, or the name of a type, that the code does not mention. */
  private mayBeWritten(name: string): boolean {
    const global = this.program.getTypeChecker().resolveName(name, undefined, ts.SymbolFlags.All, false);
    return this.lookups.has("written type", name) || (!!global && /^(\p{Lu}|undefined$)/u.test(name));
  }

  private add(statement: ts.Node): void {
    if (this.reached.has(statement)) return;
    this.reached.add(statement);
    this.reach += statement.end - statement.pos;
    this.pending.push(() => this.followEffectsOf(statement, statement.getSourceFile()));
  }

  /** `file` is the present version of the statement's file. */
  private followEffectsOf(statement: ts.Node, file: ts.SourceFile): void {
    const isAugmentation =
      ts.isModuleDeclaration(statement) &&
      (ts.isStringLiteral(statement.name) || !!(statement.flags & ts.NodeFlags.GlobalAugmentation));
    const entries = entriesIn(statement);
    this.giveUpIf(isGlobal(file) || isAugmentation || entries.some((entry) => this.wasSought(entry, file)));

    const isAtTop = (name: string): boolean => topLevelOf(file).some((other) => namesShapedBy(other).includes(name));
    const written = entries.flatMap(([list, name]) => (list === "assignments" || list === "fills" ? name : []));
    for (const name of [...namesShapedBy(statement), ...[...new Set(written)].filter(isAtTop)])
      this.followName(file, name);
    for (const name of namesExportedBy(statement)) this.followExport(file, name);
  }

  /** Whether an analysis has found it, or would now, without any name leading there. */
  private wasSought([list, name, node]: Entry, file: ts.SourceFile): boolean {
    if (list === "dynamicScopes") return true;
    const patch = list === "patches" ? patchAt(node) : undefined;
    if (!patch) return this.lookups.has(list, name);
    const names = node.getSourceFile() === file ? namesGivenBy(node, this.program.getTypeChecker()) : [];
    return this.lookups.has("patch", node.getText()) || names.some((given) => this.lookups.has(patch.gives, given));
  }

  /** With a `member`, the name is that of a module, of which only this export has changed. */
  private followName(file: ts.SourceFile, name: string, member = ALL): void {
    this.once(`${file.fileName} ${name}.${member}`, () => {
      for (const statement of topLevelOf(file)) {
        if (!mentions(statement, name)) continue;
        if (!isBridge(statement)) {
          if (member === ALL || mayUseMember(statement, name, member)) this.add(statement);
        } else if (!statement.moduleSpecifier) this.followBridge(statement, name);
      }
    });
  }

  private followExport(file: ts.SourceFile, name: string): void {
    this.once(`${file.fileName} exports ${name}`, () => {
      // A module may stand in for an object of any type whose members it has.
      const mayStandIn = (): boolean =>
        [...indexOf(file).exports.keys()].some((key) => this.lookups.has("exports", key));
      this.giveUpIf(this.changesExportNames && mayStandIn());
      for (const specifier of this.program.specifiersOf(file)) {
        const statement = statementAt(specifier.getSourceFile(), specifier.pos);
        if (isBridge(statement) && statement.moduleSpecifier === specifier) this.followBridge(statement, name);
        else this.add(statement);
      }
    });
  }

  private followBridge(statement: Bridge, name: string): void {
    const file = statement.getSourceFile();
    for (const { from, to } of renamingsIn(statement)) {
      if (from !== name && from !== ALL && name !== ALL) continue;
      if (ts.isImportDeclaration(statement)) this.followName(file, to, from === ALL ? name : ALL);
      else this.followExport(file, to === ALL ? name : to);
    }
  }

  private once(key: string, follow: () => void): void {
    if (!this.followed.has(key)) this.pending.push(follow);
    this.followed.add(key);
  }

  private giveUpIf(condition: boolean): void {
    if (condition) this.reach = Infinity;
  }
}

/** Whether any code may use what it declares, without an import. */
function isGlobal(file: ts.SourceFile): boolean {
  return file.isDeclarationFile || !isModule(file) || addsGlobals(file);
}

function inOnlyOne<T>(first: readonly T[], second: readonly T[]): T[] {
  const without = (items: readonly T[], others: readonly T[]): T[] => {
    const keys = new Set(others.map((item) => JSON.stringify(item)));
    return items.filter((item) => !keys.has(JSON.stringify(item)));
  };
  return [...without(first, second), ...without(second, first)];
}
