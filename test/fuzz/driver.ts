// Calls a generated function on several sets of arguments, and records all that can be seen of it.
import { setImmediate } from "node:timers/promises";
import { computed, reactive, effect } from "vue";
import ts from "typescript";
import { findAll } from "../../server/syntax/nodes";
import { kindOfName } from "./grammar";
import { PROJECT } from "./programs";
import { type Globals, type Script, toScript } from "./script";
import { show } from "./show";

/** What one call did, line by line. Undefined if it did not end. */
export type Trace = readonly string[] | undefined;

type Subject = (...values: unknown[]) => unknown;

interface Exports {
  subject?: Subject;
  host?: { subject: Subject };
  /** The program's own way to change its variables from outside. */
  poke?: () => void;
}

/** All arguments empty, then all ordinary and so aliased, then mixed. */
const SCENARIOS = 4;

const scriptOf = (name: string) => toScript(ts.createSourceFile(name, PROJECT[name], ts.ScriptTarget.ESNext, true));
const loadHelpers = scriptOf("helpers.ts") as Script<Record<string, unknown>>;
const loadSamples = scriptOf("samples.ts") as Script<{
  createSamples(): { values: Record<string, unknown[]>; meddle(): void };
}>;

/** The state of the one run that is going on. */
let run = { lines: [] as string[], fuel: 0, clock: 0 };

const GLOBALS: Globals = {
  tick() {
    if (--run.fuel < 0) throw new Error("Out of fuel");
  },
  console: { log: (...values: unknown[]) => void run.lines.push(`printed ${show(values)}`) },
  Math: Object.create(Math, { random: { value: () => (++run.clock * 0.37) % 1 } }),
  Date: new Proxy(Date, {
    construct: (_, values) => Reflect.construct(Date, values.length > 0 ? values : [++run.clock]),
    get: (_, key) => (key === "now" ? () => ++run.clock : Reflect.get(Date, key)),
  }),
};

/** One trace for each scenario. `fuel` is the number of loop passes and calls that each may make. */
export async function drive(file: ts.SourceFile, fuel: number): Promise<Trace[]> {
  const script = toScript<Exports>(file);
  const subject = findAll(file, ts.isFunctionLike).find(({ name }) => name?.getText() === "subject");
  const names = subject?.parameters.map(({ name }) => name.getText()) ?? [];
  const isAsync = file.text.includes("async");

  const traces: Trace[] = [];
  for (let scenario = 0; scenario < SCENARIOS; scenario++) {
    run = { lines: [], fuel, clock: 0 };
    const finish = start(script, names, scenario);
    if (isAsync) await setImmediate();
    finish();
    traces.push(run.fuel < 0 ? undefined : run.lines);
  }
  return traces;
}

/** Returns what records the state that is left, once all promises have settled. */
function start(script: Script<Exports>, names: string[], scenario: number): () => void {
  const identities = new Map<unknown, number>();
  const observe = (label: string) => (value: unknown) => void run.lines.push(`${label} ${show(value, identities)}`);
  const helpers = loadHelpers(GLOBALS);
  const { values, meddle } = loadSamples(GLOBALS, helpers).createSamples();
  const inputs = names.map((name) => {
    const choices = values[kindOfName(name) ?? ""];
    return choices ? choices[scenario < 2 ? 1 - scenario : hash(name, scenario) % choices.length] : interfere;
  });
  let module: Exports = {};

  try {
    module = script(GLOBALS, { ...helpers, computed, reactive, effect });
    const result = module.host ? module.host.subject(...inputs) : module.subject?.(...inputs);
    if (result instanceof Promise) {
      result.then(observe("resolved"), observe("rejected"));
      Promise.resolve().then(interfere).then(interfere).then(interfere).catch(observe("interrupted"));
    } else if (isGenerator(result)) {
      let step;
      while (!(step = result.next()).done) interfere(step.value);
      observe("finished")(step.value);
    } else {
      observe("returned")(result);
    }
  } catch (error) {
    observe("threw")(error);
  }
  return () => observe("left")([inputs, module.host, helpers.kept, helpers.shared, helpers.settings]);

  /** The worst that a function which the analysis cannot see may do. */
  function interfere(value?: unknown): void {
    observe("saw")(value);
    meddle();
    module.poke?.();
  }
}

function isGenerator(value: unknown): value is Generator {
  return Object.prototype.toString.call(value) === "[object Generator]";
}

/** It goes by the name alone, so an argument stays the same when shrinking drops another. */
function hash(name: string, scenario: number): number {
  let sum = scenario;
  for (const letter of name) sum = (sum * 7919 + letter.charCodeAt(0) * scenario) % 65537;
  return sum;
}
