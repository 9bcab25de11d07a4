// Follows a change of top-level statements, by names and imports, to all the statements whose meaning it may change.
import ts from "typescript";
import { entriesIn, type Entry, indexOf } from "../../index/code-index";
import type { Lookup } from "../../index/dependencies";
import { patchAt } from "../../index/patches";
import type { Place } from "../../report/report";
import { namesGivenBy } from "../../types/patch-types";
import { declaresGlobals } from "../compiler/internals";
import type { Compilation } from "../projects/compilation";
import type { Edit } from "./revision";
import {
  ALL,
  bindingsImportedBy,
  type Bridge,
  isBridge,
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

export interface Reach {
  /** As they are after the edits. */
  readonly places: readonly Place[];
  /** Those that may now find something else, though no name leads there. */
  readonly lookups: ReadonlySet<Lookup>;
}

/** Undefined if the edits may matter to any code. */
export function reachOf(edits: readonly Edit[], program: Compilation): Reach | undefined {
  const ripple = new Ripple(program);
  for (const edit of edits) ripple.start(edit);
  return ripple.spread();
}

class Ripple {
  private readonly reached = new Set<ts.Node>();
  private readonly lookups = new Set<Lookup>();
  private readonly followed = new Set<string>();
  private readonly pending: (() => void)[] = [];
  private length = 0;
  private changesExportNames = false;

  constructor(private readonly program: Compilation) {}

  start({ before, after, start, end, growth }: Edit): void {
    const newEnd = end + growth;
    const oldText = before.text.slice(start, end);
    const withNext = after.text.slice(start, statementAt(after, newEnd).end);
    this.length += oldText.length;
    this.giveUpIf(declaresGlobals(before) || ts.isExternalModule(before) !== ts.isExternalModule(after));
    this.giveUpIf(DIRECTIVES.test(oldText) || DIRECTIVES.test(withNext));
    if (this.length > MAX_REACH) return;

    // The old statements have lost their nodes to the new ones.
    const old = topLevelOf(ts.createSourceFile(after.fileName, oldText, after.languageVersion, true));
    const now = topLevelOf(after).filter(({ pos, end }) => start <= pos && end <= newEnd);
    const differing = <T>(partsOf: (statement: ts.Node) => readonly T[] | undefined): T[] =>
      inOnlyOne(
        old.flatMap((node) => partsOf(node) ?? []),
        now.flatMap((node) => partsOf(node) ?? []),
      );
    this.changesExportNames ||= differing(namesExportedBy).length > 0;
    for (const name of differing(namesDeclaredBy)) this.followScope(after, name);
    for (const { from, to } of differing(bindingsImportedBy)) {
      this.followScope(after, from);
      this.followScope(after, to);
      this.followName(after, to);
    }
    for (const statement of old) this.followEffectsOf(statement, after);
    for (const statement of now) this.add(statement);
  }

  spread(): Reach | undefined {
    for (let next; this.length <= MAX_REACH && (next = this.pending.pop());) next();
    const places = [...this.reached].map((node) => ({
      fileName: node.getSourceFile().fileName,
      start: node.pos,
      end: node.end,
    }));
    return this.length <= MAX_REACH ? { places, lookups: this.lookups } : undefined;
  }

  /** A fix may need a global such as `Set`, or the name of a type, that the code does not mention. */
  private followScope(file: ts.SourceFile, name: string): void {
    const global = this.program.getTypeChecker().resolveName(name, undefined, ts.SymbolFlags.All, false);
    if (name === ALL || (global && /^(\p{Lu}|undefined$)/u.test(name))) this.reached.add(file);
    this.lookups.add(`written type ${name}`);
  }

  private add(statement: ts.Node): void {
    if (this.reached.has(statement)) return;
    this.reached.add(statement);
    this.length += statement.end - statement.pos;
    this.pending.push(() => this.followEffectsOf(statement, statement.getSourceFile()));
  }

  /** `file` is the present version of the statement's file. */
  private followEffectsOf(statement: ts.Node, file: ts.SourceFile): void {
    const isAugmentation =
      ts.isModuleDeclaration(statement) &&
      (ts.isStringLiteral(statement.name) || !!(statement.flags & ts.NodeFlags.GlobalAugmentation));
    const entries = entriesIn(statement);
    this.giveUpIf(declaresGlobals(file) || isAugmentation || entries.some(([list]) => list === "dynamicScopes"));
    for (const entry of entries) for (const lookup of this.lookupsOf(entry, file)) this.lookups.add(lookup);

    const isAtTop = (name: string): boolean => topLevelOf(file).some((other) => namesShapedBy(other).includes(name));
    const written = entries.flatMap(([list, name]) => (list === "assignments" || list === "fills" ? name : []));
    for (const name of [...namesShapedBy(statement), ...[...new Set(written)].filter(isAtTop)])
      this.followName(file, name);
    for (const name of namesExportedBy(statement)) this.followExport(file, name);
  }

  /** Those that have found it, or would now. */
  private lookupsOf([list, name, node]: Entry, file: ts.SourceFile): Lookup[] {
    const patch = list === "patches" ? patchAt(node) : undefined;
    if (!patch) return [`${list} ${name}`];
    const names = node.getSourceFile() === file ? namesGivenBy(node, this.program.getTypeChecker()) : [];
    return [`patch ${node.getText()}`, ...names.map((given): Lookup => `${patch.gives} ${given}`)];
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
      if (this.changesExportNames) for (const key of indexOf(file).exports.keys()) this.lookups.add(`exports ${key}`);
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
    if (condition) this.length = Infinity;
  }
}

function inOnlyOne<T>(first: readonly T[], second: readonly T[]): T[] {
  const without = (items: readonly T[], others: readonly T[]): T[] => {
    const keys = new Set(others.map((item) => JSON.stringify(item)));
    return items.filter((item) => !keys.has(JSON.stringify(item)));
  };
  return [...without(first, second), ...without(second, first)];
}
