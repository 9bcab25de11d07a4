// Which files a run takes and what it reports about each, from its flags and the configuration files.
import type { CheckOptions } from "../../shared/check";
import { type Payoff, PAYOFFS } from "../../shared/payoff";
import type { Level, Policy } from "../../shared/policy";
import { DEFAULT_SETTINGS } from "../../shared/settings";
import { RULE_IDS } from "../report/catalog";
import { policyWithin } from "../report/ignore";
import { unknownName } from "../report/nearest";
import type { Source } from "../workspace/answers";
import { ConfigFiles } from "../workspace/files/config-files";
import { InputError } from "./errors";
import { displayPath, findSourceFiles } from "./files";
import { changedSince } from "./since";

export interface Flags extends Pick<CheckOptions, "exclude" | "profile"> {
  readonly minPayoff?: Payoff;
  readonly maxDepth?: number;
  /** If there are any, the other rules are off. */
  readonly rule?: readonly string[];
  readonly since?: string;
}

export interface Selected {
  /** The lowest of any file. */
  readonly minPayoff: Payoff;
  readonly policyOf: (source: Source) => Policy;
}

export class Selection {
  private readonly configs: ConfigFiles;

  /** A flag overrules the configuration files, and they overrule `defaultPayoff`. */
  constructor(
    private readonly flags: Flags,
    private readonly defaultPayoff = DEFAULT_SETTINGS.minPayoff,
  ) {
    const unknown = flags.rule?.find((id) => !RULE_IDS.includes(id));
    if (unknown !== undefined) throw new InputError(`--rule: ${unknownName("rule", unknown, RULE_IDS)}`);
    const onProblem = (path: string, problem: string): never => {
      throw new InputError(`${displayPath(path)}: ${problem}`);
    };
    this.configs = new ConfigFiles({ onProblem }, { patterns: flags.exclude, folder: process.cwd() });
  }

  filesIn(paths: readonly string[]): string[] {
    return findSourceFiles(paths, (path) => this.configs.exclusionsAround(path));
  }

  /** Finding nothing is an error, so that a mistyped CI job does not pass for ever. That nothing has changed is none. */
  requireFilesIn(paths: readonly string[]): string[] {
    const files = this.filesIn(paths);
    if (files.length === 0) {
      throw new InputError(
        `no TypeScript or JavaScript files in ${paths.map((path) => `"${path}"`).join(", ")} ` +
          "(declaration files, node_modules and what is ignored, excluded, generated or vendored do not count)",
      );
    }
    return this.flags.since === undefined ? files : changedSince(this.flags.since, paths, files);
  }

  /** For the sweep over `fileNames`, which must find all that is reported about any of them. */
  optionsFor(fileNames: readonly string[]): Selected {
    const payoffs = new Set(fileNames.map((fileName) => this.policyOf({ fileName, text: "" }).minPayoff));
    return { minPayoff: PAYOFFS.find((payoff) => payoffs.has(payoff)) ?? this.defaultPayoff, policyOf: this.policyOf };
  }

  private readonly policyOf = ({ fileName, text }: Source): Policy => {
    const { flags } = this;
    const { minPayoff = this.defaultPayoff, maxDepth, rules = {} } = this.configs.policyOf(fileName);
    const levelOf = (id: string): Level | undefined => {
      if (!flags.rule) return rules[id];
      if (!flags.rule.includes(id)) return "off";
      return rules[id] === "off" ? undefined : rules[id];
    };
    return policyWithin(text, {
      minPayoff: flags.minPayoff ?? minPayoff,
      maxDepth: flags.maxDepth ?? maxDepth,
      rules: Object.fromEntries(RULE_IDS.map((id) => [id, levelOf(id)])),
    });
  };
}
