import { append, remember } from "../../graph/collections";
import { closureOf } from "../../graph/traversal";
import type { Store } from "./compiler-host";
import type { Repository, Ties } from "./repository";

/** Loading this many files takes a few seconds. Past it, only those that may give a member other code are taken. */
const MAX_GUESTS = 2000;

/** A file, or all the files of a package. */
type Target = string | readonly string[];

/**
 * The files outside a program that may still change what its code does, as a subclass in a sibling package or in a test
 * does: those that import it, however indirectly, and what they import. They join it without their installed packages.
 */
export class Guests {
  readonly fileNames: ReadonlySet<string>;
  private readonly outsiders = new Map<string, { repository: Repository; ties: Ties }>();

  /** `subjects` are those of the program's `members` that are analyzed in it. */
  constructor(members: ReadonlySet<string>, subjects: readonly string[], mayHaveScripts: boolean, { configs }: Store) {
    for (const repository of new Set(subjects.map((fileName) => configs.repositoryOf(fileName)))) {
      for (const file of repository.files) {
        if (!members.has(file)) this.outsiders.set(file, { repository, ties: repository.tiesOf(file) });
      }
    }
    const targets = new Map<string, Target[]>();
    const targetsOf = (file: string): Target[] => remember(targets, file, () => this.targetsOf(file));
    const dependents = this.dependentsOf(subjects, targetsOf);
    const needed = closureOf<Target>(dependents, (target) => (isFile(target) ? targetsOf(target) : target));
    const all = [...needed].filter(isFile).filter((file) => this.outsiders.has(file));
    const chosen = all.length <= MAX_GUESTS ? all : all.filter((file) => this.outsiders.get(file)?.ties.mayOverride);
    const isScript = (file: string): boolean =>
      (this.outsiders.get(file)?.ties ?? configs.repositoryOf(file).tiesOf(file)).isScript;
    const scripts = mayHaveScripts && subjects.some(isScript) ? [...this.outsiders.keys()].filter(isScript) : [];
    this.fileNames = new Set([...chosen, ...scripts].sort());
  }

  /** Whether an edit outside the program has changed what the choice was made from. */
  get areStale(): boolean {
    return [...this.outsiders].some(([file, { repository, ties }]) => repository.tiesOf(file) !== ties);
  }

  /** What an import in a guest means, under the guest's own configuration. */
  resolve(specifier: string, guest: string): string | undefined {
    return this.outsiders.get(guest)?.repository.sourceOf(specifier, guest);
  }

  private targetsOf(file: string): Target[] {
    const { repository, ties } = this.outsiders.get(file) ?? {};
    return (ties?.specifiers ?? [])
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
}

function isFile(target: Target): target is string {
  return typeof target === "string";
}
