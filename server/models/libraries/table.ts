import { type Builtin, tableOf } from "../builtins/table";
import { DATE_FNS, DAYJS, LUXON } from "./dates";
import { JQUERY } from "./jquery";
import { type ApiPath, CALL, GLOBAL, INSTANCE, type Library } from "./library";
import { LODASH } from "./lodash";
import { NODE } from "./node";
import { ZOD } from "./zod";

const LIBRARIES: readonly Library[] = [LODASH, DATE_FNS, DAYJS, LUXON, ZOD, JQUERY, ...NODE];

export const LIBRARY_FUNCTIONS = tableOf(Object.fromEntries(LIBRARIES.flatMap(({ rows }) => Object.entries(rows))));

const PREFIXES = new Set(LIBRARIES.flatMap(({ rows }) => Object.keys(rows)));

export function libraryFunctionAt(apiPath: ApiPath | undefined, use: "call" | "new" = "call"): Builtin | undefined {
  const name = apiPath && nameAt(apiPath);
  return name === undefined ? undefined : functionNamed(name, use);
}

/** Whether it only leads to functions that have rows, as `path.posix` does. */
export function isLibraryNamespace(apiPath: ApiPath | undefined): boolean {
  return !!apiPath && PREFIXES.has(`${nameAt(apiPath)}.`);
}

export function isLibraryGlobal(name: string): boolean {
  return LIBRARIES.some(({ globals }) => globals?.test(name));
}

function functionNamed(name: string, use: "call" | "new"): Builtin | undefined {
  return LIBRARY_FUNCTIONS.get(`${name}.${use}`) ?? (use === "call" ? LIBRARY_FUNCTIONS.get(name) : undefined);
}

function nameAt({ module, steps: all }: ApiPath): string | undefined {
  const isGlobal = module === GLOBAL;
  const library = LIBRARIES.find(({ globals, modules }) => (isGlobal ? globals?.test(all[0]) : modules.test(module)));
  if (!library) return undefined;
  const exported = library.modules.exec(module)?.at(1);
  const steps = isGlobal ? all.slice(1) : exported && exported !== all[0] ? [exported, ...all] : all;

  let name = library.name;
  for (const [index, step] of steps.entries()) {
    if (step === CALL || step === INSTANCE) {
      const owner =
        step === CALL
          ? functionNamed(name, "call")?.row.instanceOf
          : Object.entries(library.classes ?? {}).find(([, types]) => types.test(steps[index - 1] ?? ""))?.[0];
      if (!owner) return undefined;
      name = `${owner}#`;
    } else if (name !== library.name || !library.aliases?.test(step)) {
      name += name.endsWith("#") ? step : `.${step}`;
    }
  }
  return name;
}
