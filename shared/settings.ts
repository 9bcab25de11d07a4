import { isPayoff, type Payoff, PAYOFFS } from "./payoff";

export const SETTINGS_SECTION = "loopInsight";

export interface Settings {
  readonly enable: boolean;
  readonly codeLens: { readonly enable: boolean; readonly minDepth: number };
  readonly minPayoff: Payoff;
  /** Globs, relative to the workspace folder. */
  readonly exclude: readonly string[];
}

export const DEFAULT_SETTINGS: Settings = {
  enable: true,
  codeLens: { enable: true, minDepth: 1 },
  minPayoff: "medium",
  exclude: ["**/node_modules/**"],
};

/** Reads the section as a client sends it. A value of the wrong type is reported, and its default stands in. */
export function readSettings(section: unknown, complain: (problem: string) => void): Settings {
  const read = <T>(name: string, fallback: T, expected: string, isValid: (value: unknown) => value is T): T => {
    const value = member(section, name) ?? name.split(".").reduce(member, section) ?? fallback;
    if (isValid(value)) return value;
    complain(`${SETTINGS_SECTION}.${name} must be ${expected}, but is ${JSON.stringify(value)}.`);
    return fallback;
  };
  const { enable, codeLens, minPayoff, exclude } = DEFAULT_SETTINGS;
  return {
    enable: read("enable", enable, "true or false", isBoolean),
    codeLens: {
      enable: read("codeLens.enable", codeLens.enable, "true or false", isBoolean),
      minDepth: read("codeLens.minDepth", codeLens.minDepth, "a number", isNumber),
    },
    minPayoff: read("minPayoff", minPayoff, `one of ${PAYOFFS.join(", ")}`, isPayoff),
    exclude: read("exclude", exclude, "a list of globs", isGlobList),
  };
}

export function member(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, name) : undefined;
}

const isBoolean = (value: unknown): value is boolean => typeof value === "boolean";
const isNumber = (value: unknown): value is number => typeof value === "number";
export const isGlobList = (value: unknown): value is readonly string[] =>
  Array.isArray(value) && value.every((glob) => typeof glob === "string" && glob !== "");
