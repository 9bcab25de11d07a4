import { posix } from "node:path";
import { append, remember } from "../../graph/collections";
import { UnavailableError } from "../answers";
import { Translations } from "../components/translations";
import { SyntaxTrees } from "../incremental/syntax-trees";
import { TOO_DEEP } from "../limits";
import type { Recipe } from "./compilation";
import type { Store } from "./compiler-host";
import { type Config, Configs, type LooseGroup } from "./configs";
import type { Disk } from "./disk";
import { warningOfMissingImports } from "./missing-imports";
import { type Analysis, type Link, Project } from "./project";

/** The name of a project that holds the files which no configuration claims. */
const LOOSE_FILES = "files without a tsconfig.json";

/** A sweep visits one project after another. A file that none lists is sought in the nearest, and then in a loose one. */
const MAX_PROJECTS_WITHOUT_OPEN_FILES = 2;

/** Finds the project of each file, and keeps the projects that are in use. */
export class Projects {
  readonly translations: Translations;
  private readonly store: Store;
  /** By the path of the configuration, or the key of the loose group. The one that was used last comes last. */
  private readonly projects = new Map<string, Project>();
  private readonly homes = new Map<string, Project>();
  private readonly reported = new Set<string>();
  private hasWarnedOfImports = false;
  private expected: readonly string[] = [];
  private looseExpected: { readonly layoutVersion: number; readonly byGroup: Map<LooseGroup, string[]> } | undefined;

  constructor(
    disk: Disk,
    private readonly link: Link,
  ) {
    const trees = new SyntaxTrees();
    this.translations = new Translations(disk.readFile, (fileName) => trees.forget(fileName));
    this.store = { disk, configs: new Configs(disk), trees, translations: this.translations };
  }

  expect(fileNames: readonly string[]): void {
    this.expected = fileNames;
    this.looseExpected = undefined;
  }

  analysisOf(fileName: string): Analysis {
    const { configs } = this.store;
    const config = configs.nearestFor(fileName);
    this.report(config?.problem);
    const inLooseGroup = (): Analysis | undefined => {
      const group = configs.looseGroupOf(fileName);
      return this.analysisIn(group.key, fileName, this.looseRecipe(fileName, group));
    };
    const analysis = (config && this.analysisIn(config.path, fileName, this.recipeOf(config))) ?? inLooseGroup();
    if (!analysis) throw new UnavailableError(TOO_DEEP);
    return analysis;
  }

  /** The positions of the files, grouped by the configuration that is nearest to each. Those that it lists come first. */
  groupsOf(fileNames: readonly string[]): number[][] {
    const { configs } = this.store;
    const groups = new Map<Config | undefined, [listed: number[], others: number[]]>();
    for (const [position, fileName] of fileNames.entries()) {
      const [listed, others] = remember(groups, configs.nearestFor(fileName), () => [[], []]);
      (configs.listing(fileName) ? listed : others).push(position);
    }
    // The large projects of a repository share the most trees, and a small one between them would let those go.
    return [...groups.values()].sort(([a], [b]) => b.length - a.length).flat();
  }

  /** Drops all that was derived from the file. */
  forget(fileName: string): void {
    this.store.trees.forget(fileName);
    for (const [name, { program }] of this.projects) {
      if (!program || program.getSourceFile(fileName)) this.projects.delete(name);
    }
  }

  /** Drops the projects that have no open file, and tells whether there were any. */
  tidy(): boolean {
    for (const project of this.projects.values()) project.forgetClosedFiles();
    if (!this.dropUnused(0)) return false;
    this.store.disk.reset();
    // The projects that are left must be watched again.
    this.link.send({ kind: "diskChanged" });
    return true;
  }

  private analysisIn(key: string, fileName: string, recipe: Recipe): Analysis | undefined {
    const known = this.projects.get(key);
    const project = known ?? new Project(recipe.config?.path ?? LOOSE_FILES, this.store, this.link);
    this.projects.delete(key);
    this.projects.set(key, project);
    this.homes.set(fileName, project);
    const analysis = project.analysisOf(fileName, recipe);
    if (!known) this.dropUnused(MAX_PROJECTS_WITHOUT_OPEN_FILES);
    if (!known && project.program && !this.hasWarnedOfImports) {
      const warning = warningOfMissingImports(project.program, this.store.disk);
      this.hasWarnedOfImports = warning !== undefined;
      this.report(warning);
    }
    return analysis;
  }

  private report(message: string | undefined): void {
    if (message === undefined || this.reported.has(message)) return;
    this.reported.add(message);
    this.link.send({ kind: "problem", message });
  }

  private recipeOf(config: Config): Recipe {
    const { disk, configs } = this.store;
    const { fileNames, options, projectReferences } = config.parsed;
    const unsaved = disk.openFiles.filter((name) => !config.fileNames.has(name) && configs.listing(name) === config);
    const rootNames = unsaved.length > 0 ? [...fileNames, ...unsaved.sort()] : fileNames;
    return { folder: posix.dirname(config.path), rootNames, options, projectReferences, config };
  }

  private looseRecipe(fileName: string, group: LooseGroup): Recipe {
    const { disk, configs } = this.store;
    const { layoutVersion } = disk;
    const isLoose = (other: string): boolean => !configs.listing(other);
    if (this.looseExpected?.layoutVersion !== layoutVersion) {
      const byGroup = new Map<LooseGroup, string[]>();
      for (const other of this.expected.filter(isLoose)) append(byGroup, configs.looseGroupOf(other), other);
      this.looseExpected = { layoutVersion, byGroup };
    }
    const open = disk.openFiles.filter((other) => isLoose(other) && configs.looseGroupOf(other) === group);
    const rootNames = [...new Set([fileName, ...(this.looseExpected.byGroup.get(group) ?? []), ...open])].sort();
    // The folder is where the search for packages of global types begins.
    const folder = posix.dirname(rootNames.find((name) => disk.isSaved(name)) ?? rootNames[0]);
    return { folder, rootNames, options: group.options };
  }

  /** Whether there were more than `allowed` projects without an open file. */
  private dropUnused(allowed: number): boolean {
    const { disk, trees } = this.store;
    for (const fileName of this.homes.keys()) if (disk.bufferOf(fileName) === undefined) this.homes.delete(fileName);
    const used = new Set(this.homes.values());
    const unused = [...this.projects].filter(([, project]) => !used.has(project));
    if (unused.length <= allowed) return false;
    for (const [name] of unused.slice(0, unused.length - allowed)) this.projects.delete(name);
    trees.retain([...this.projects.values()].flatMap(({ program }) => program ?? []));
    return true;
  }
}
