// Arguments that are not what their types say. The driver's values are plain, and the analysis cannot see them, so a
// program with a hazard makes such a value itself and hands it to the function that has the loop.
import ts from "typescript";
import type { ProjectCompilerOptions } from "../../server/types/features";
import type { Writer } from "./writer";

export interface Hazard {
  /** In place of those of an ordinary project. */
  readonly options?: ProjectCompilerOptions;
  readonly imports?: string;
  /** By the kinds that they suit, expressions that make such a value of type TYPE, given an ordinary VALUE. */
  readonly sources: Readonly<Record<string, readonly string[]>>;
}

const CONTAINERS = "numbers strings grid point points table";

export type HazardName = "proxies" | "reactive" | "accessors" | "claims" | "old options";

export const HAZARDS: Readonly<Record<HazardName, Hazard>> = {
  proxies: {
    sources: {
      [CONTAINERS]: [
        "new Proxy(VALUE, { get: (target, key) => (console.log(key), Reflect.get(target, key)) })",
        "new Proxy(VALUE, { set: (target, key, value) => (raiseLimit(), Reflect.set(target, key, value)) })",
        "Proxy.revocable(VALUE, { ownKeys: (target) => (raiseLimit(), Reflect.ownKeys(target)) }).proxy",
      ],
    },
  },
  reactive: {
    imports: 'import { computed, reactive, effect } from "vue";',
    sources: {
      [CONTAINERS]: ["((live: TYPE) => (effect(() => (Object.values(live), raiseLimit())), live))(reactive(VALUE))"],
      point: [
        "((live: TYPE) => reactive({ ...live, name: computed({ get: () => `${live.items}`, set() {} }) }))(reactive(VALUE))",
      ],
    },
  },
  accessors: {
    sources: {
      point: [
        '{ ...VALUE, get name() { return "n" + nextSerial(); }, set name(_) {} }',
        "Object.defineProperty({ ...VALUE }, 'x', { get: () => settings.limit, set: () => raiseLimit() })",
      ],
    },
  },
  claims: {
    sources: {
      [`${CONTAINERS} string set map bytes date pattern`]: [
        "[VALUE].slice(1)[0]",
        'new Map<string, TYPE>().get("")!',
        "new (class { late!: TYPE; })().late",
        'JSON.parse("null")',
        "undefined as unknown as TYPE",
      ],
      point: ["{} as Point", 'JSON.parse("{}")'],
      strings: ['"ab" as unknown as string[]'],
    },
  },
  "old options": {
    options: { strict: false, compilerVersion: 3.9, target: ts.ScriptTarget.ES2020 },
    sources: { [`${CONTAINERS} string set map`]: ["null", "undefined"] },
  },
};

/** The ways in which a value reaches the call. */
const ROUTES = [
  "VALUE",
  "VALUE",
  "((given: TYPE) => given)(VALUE)",
  "({ held: VALUE }).held",
  "new (class { held: TYPE; constructor(given: TYPE) { this.held = given; } })(VALUE).held",
  "(({ held }: { held: TYPE }) => held)({ held: VALUE })",
  "new Array<TYPE>().concat([VALUE]).reduce((_, last) => last)",
];

/** The argument for a parameter. */
export function argumentWith({ sources }: Hazard, writer: Writer, name: string, kind: string, type: string): string {
  const choices = Object.entries(sources).flatMap(([kinds, texts]) => (kinds.split(" ").includes(kind) ? texts : []));
  if (choices.length === 0 || writer.chance(25)) return name;
  const source = writer.pick(choices).replaceAll("VALUE", name);
  return writer
    .pick(ROUTES)
    .replace("VALUE", () => source)
    .replaceAll("TYPE", type);
}
