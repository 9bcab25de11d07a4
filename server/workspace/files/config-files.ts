import { dirname, join } from "node:path";
import { Exclusions, type PatternList } from "../../../shared/exclusions";
import { isPayoff, PAYOFFS } from "../../../shared/payoff";
import { CONFIG_FILE, type Level, LEVELS, type Policy } from "../../../shared/policy";
import { isGlobList } from "../../../shared/settings";
import { remember } from "../../graph/collections";
import { RULE_IDS } from "../../report/catalog";
import { unknownName } from "../../report/nearest";
import { isRepository, textIfThere } from "./gitignore";

export interface FolderConfig {
  readonly policy: Partial<Policy>;
  readonly exclude: readonly PatternList[];
}

export interface ConfigListener {
  /** If it returns, the rest of the file is used. */
  onProblem(path: string, problem: string): void;
  /** Is called before a folder is looked into. */
  onLook?(folder: string): void;
}

const KEYS = ["exclude", "minPayoff", "maxDepth", "rules", "$schema"];
const NONE: FolderConfig = { policy: {}, exclude: [] };

/** Reads loop-insight.json files. One in an inner folder adds to those above it in the repository, and overrules them. */
export class ConfigFiles {
  private readonly byFolder = new Map<string, FolderConfig>();
  private readonly exclusions = new Map<FolderConfig, Exclusions>();

  /** `exclude` has the last word, after the patterns of the files. */
  constructor(
    private readonly listener: ConfigListener,
    private readonly exclude: PatternList,
  ) {}

  policyOf(fileName: string): Partial<Policy> {
    return this.in(dirname(fileName)).policy;
  }

  /** Those that hold for `path`. */
  exclusionsAround(path: string): Exclusions {
    const config = this.in(dirname(path));
    return remember(this.exclusions, config, () => new Exclusions(...config.exclude, this.exclude));
  }

  private in(folder: string): FolderConfig {
    return remember(this.byFolder, folder, () => {
      const outer = isRepository(folder) || dirname(folder) === folder ? NONE : this.in(dirname(folder));
      this.listener.onLook?.(folder);
      const own = this.read(join(folder, CONFIG_FILE));
      if (!own) return outer;
      const rules = { ...outer.policy.rules, ...own.policy.rules };
      return { policy: { ...outer.policy, ...own.policy, rules }, exclude: [...outer.exclude, ...own.exclude] };
    });
  }

  private read(path: string): FolderConfig | undefined {
    const complain = (problem: string): undefined => void this.listener.onProblem(path, problem);
    let json: unknown;
    try {
      const text = textIfThere(path);
      if (text === undefined) return undefined;
      json = JSON.parse(text);
    } catch (error) {
      return complain(`It cannot be read as JSON: ${error instanceof Error ? error.message : error}.`);
    }
    return isObject(json) ? validated(json, dirname(path), complain) : complain("It must hold an object.");
  }
}

function validated(json: Record<string, unknown>, folder: string, complain: (problem: string) => void): FolderConfig {
  const valid = <T>(name: string, value: unknown, expected: string, test: (it: unknown) => it is T): T | undefined => {
    if (value === undefined || test(value)) return value;
    complain(`"${name}" must be ${expected}, but is ${JSON.stringify(value)}.`);
    return undefined;
  };
  for (const key of Object.keys(json)) if (!KEYS.includes(key)) complain(unknownName("key", key, KEYS));

  const patterns = valid("exclude", json.exclude, "a list of patterns", isGlobList) ?? [];
  const minPayoff = valid("minPayoff", json.minPayoff, oneOf(PAYOFFS), isPayoff);
  const maxDepth = valid("maxDepth", json.maxDepth, "a whole number", isWholeNumber);
  const rules: Record<string, Level> = {};
  for (const [id, value] of Object.entries(valid("rules", json.rules, "an object", isObject) ?? {})) {
    if (!RULE_IDS.includes(id)) complain(unknownName("rule", id, RULE_IDS));
    const level = valid(id, value, oneOf(LEVELS), isLevel);
    if (level) rules[id] = level;
  }
  return {
    policy: { ...(minPayoff && { minPayoff }), ...(maxDepth !== undefined && { maxDepth }), rules },
    exclude: [{ patterns, folder }],
  };
}

function oneOf(values: readonly string[]): string {
  return `one of ${values.map((value) => `"${value}"`).join(", ")}`;
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isWholeNumber = (value: unknown): value is number => Number.isInteger(value) && Number(value) >= 0;
const isLevel = (value: unknown): value is Level => LEVELS.some((level) => level === value);
