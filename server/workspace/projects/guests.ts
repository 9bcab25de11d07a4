import { append, remember } from "../../graph/collections";
import { closureOf } from "../../graph/traversal";
import { isCompiledCode } from "../files/foreign-code";
import type { Store } from "./compiler-host";
import type { Repository } from "./repository";

/** Loading this many files takes a few seconds. Past it, only those that may give a member other code are taken. */
const MAX_GUESTS = 2000;
const MAY_OVERRIDE = /\b(extends|implements|prototype|defineProperty|Proxy)\b/;
const MODULE_SYNTAX = /^\s*(import|export)\b|\brequire\s*\(|\bmodule\.exports\b/m;

/** A file, or all the files of a package. */
type Target = string | readonly string[];

/**
 * The files outside a program that may still change what its code does, as a subclass in a sibling package or in a test
 * does: those that import it, however indirectly, and what they import. They join it without their installed packages.
 */
export class Guests {
  readonly fileNames: ReadonlySet<string>;
  private readonly outsiders = new Map<string, { repository: Repository; specifiers: readonly string[] }>();

  /** `subjects` are those of the program's `members` that are analyzed in it. */
  constructor(
    members: ReadonlySet<string>,
    subjects: readonly string[],
    mayHaveScripts: boolean,
    private readonly store: Store,
  ) {
    for (const repository of new Set(subjects.map((fileName) => store.configs.repositoryOf(fileName)))) {
      for (const file of repository.files) {
        if (!members.has(file)) this.outsiders.set(file, { repository, specifiers: repository.specifiersIn(file) });
      }
    }
    const targets = new Map<string, Target[]>();
    const targetsOf = (file: string): Target[] => remember(targets, file, () => this.targetsOf(file));
    const dependents = this.dependentsOf(subjects, targetsOf);
    const needed = closureOf<Target>(dependents, (target) => (isFile(target) ? targetsOf(target) : target));
    const all = [...needed].filter(isFile).filter((file) => this.outsiders.has(file));
    const chosen = all.length <= MAX_GUESTS ? all : all.filter((file) => MAY_OVERRIDE.test(this.textOf(file)));
    const isScript = (file: string): boolean => this.isScript(file);
    const scripts = mayHaveScripts && subjects.some(isScript) ? [...this.outsiders.keys()].filter(isScript) : [];
    this.fileNames = new Set([...chosen, ...scripts].sort());
  }

  /** Whether an edit outside the program has changed the imports that the choice was made from. */
  get areStale(): boolean {
    return [...this.outsiders].some(
      ([file, { repository, specifiers }]) => repository.specifiersIn(file) !== specifiers,
    );
  }

  /** What an import in a guest means, under the guest's own configuration. */
  resolve(specifier: string, guest: string): string | undefined {
    return this.outsiders.get(guest)?.repository.sourceOf(specifier, guest);
  }

  private targetsOf(file: string): Target[] {
    const { repository, specifiers = [] } = this.outsiders.get(file) ?? {};
    return specifiers
      .map((specifier) => repository?.targetsOf(specifier, file))
      .filter((target) => target !== undefined);
  }

  private dependentsOf(subjects: readonly string[], targetsOf: (file: string) => Target[]): Target[] {
    const users = new Map<Target, Target[]>();
    for (const file of this.outsiders.keys()) {
      for (const target of targetsOf(file)) {
        if (!isFile(target) && !users.has(target)) for (const part of target) append(users, part, target);
        append(users, target, file);
      }
    }
    return [...closureOf<Target>(subjects, (target) => users.get(target) ?? [])].filter(isFile);
  }

  /** The scripts of a page share their top level without importing each other. */
  private isScript(file: string): boolean {
    const text = this.textOf(file);
    return /\.jsx?$/.test(file) && !MODULE_SYNTAX.test(text) && !isCompiledCode(file, text);
  }

  private textOf(file: string): string {
    return this.store.disk.readFile(file) ?? "";
  }
}

function isFile(target: Target): target is string {
  return typeof target === "string";
}
