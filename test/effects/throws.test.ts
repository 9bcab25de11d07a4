// Calls each row of the table in Node with awkward values, and compares what throws with the row's `throws`.
import assert from "node:assert/strict";
import { inspect } from "node:util";
import { type Use, useOf } from "../../server/models/builtins/row";
import { type Builtin, BUILTINS } from "../../server/models/builtins/table";
import { sampleCallOf } from "./samples";

const STRINGS = ["", "(", "%", "\ud800", "€"];
const PRIMITIVES = [...STRINGS, NaN, -1, 0, 1.5, 101, 2 ** 53, Infinity, true, null, undefined];
const ANYTHING = [...PRIMITIVES, 1n, Symbol(), Object.create(null)];

/** For each use, values that `mayBuiltinFail` takes to be harmless. With any other use, it assumes the worst. */
const HARMLESS: Partial<Record<Use, unknown[]>> = {
  coerced: PRIMITIVES,
  text: STRINGS,
  ignored: ANYTHING,
  compared: ANYTHING,
  added: ANYTHING,
  flattened: ANYTHING,
  pattern: [...STRINGS, /a/],
  "stateless pattern": PRIMITIVES,
  iterated: [[], "", new Set()],
  pairs: [[], [[]], new Map()],
  keys: ["", 1, Object.create(null)],
  properties: ["", 1, Object.create(null)],
};

const AWKWARD_RECEIVERS: Record<string, () => unknown> = {
  Array: () => [],
  TypedArray: () => new Uint8Array(),
  Map: () => new Map(),
  Set: () => new Set(),
  String: () => "",
  Number: () => NaN,
  Date: () => new Date(NaN),
  Object: () => Object.create(null),
};

/** The calls that do not compile. */
const ILL_TYPED: [RegExp, (args: unknown[]) => boolean][] = [
  [/^TypedArray#fill$/, ([value]) => typeof value !== "number"],
  [/^URLSearchParams#(set|append)$|^path\.relative$/, (args) => args.length < 2],
];

/** These throw only on what is not tried here: a missing method, a frozen view, or a primitive in a list. */
const THROWS_OTHERWISE = /^Object#|^Object\.(freeze|seal|preventExtensions)$|^WeakSet\./;

/** With one argument changed at a time, or with the last ones left out. */
function attemptsOf(builtin: Builtin) {
  const { name, owner, row } = builtin;
  const sample = sampleCallOf(builtin);
  if (!sample) return [];
  const compiles = (args: unknown[]) => !ILL_TYPED.some(([pattern, test]) => pattern.test(name) && test(args));
  const valuesAt = (position: number) => HARMLESS[useOf(row, position)] ?? (row.throws ? ANYTHING : []);
  const lists = Array.from({ length: sample.args.length || 1 }).flatMap((_, position) => [
    ...valuesAt(position).map((value) => sample.args.toSpliced(position, 1, value)),
    ...(position > 0 ? [sample.args.slice(0, position)] : []),
  ]);
  const awkward = name.includes("#") && AWKWARD_RECEIVERS[owner];
  const receivers = [() => sampleCallOf(builtin)!.receiver, ...(awkward ? [awkward] : [])];
  return [sample.args, ...lists]
    .filter(compiles)
    .flatMap((args) => receivers.map((receiver) => ({ args, isThrown: throws(() => sample.run(args, receiver())) })));
}

function throws(action: () => unknown): boolean {
  try {
    action();
    return false;
  } catch {
    return true;
  }
}

function faultsOf(builtin: Builtin): string[] {
  const { name, row } = builtin;
  const attempts = attemptsOf(builtin);
  const isForeseen = (args: unknown[]) =>
    typeof row.throws === "function" ? throws(() => Reflect.apply(row.throws as never, undefined, args)) : row.throws;
  const surprise = attempts.find(({ args, isThrown }) => isThrown && !isForeseen(args));
  if (surprise) return [`${name} throws on ${inspect(surprise.args)}`];
  const isNeedless = row.throws && attempts.length > 0 && !attempts.some(({ isThrown }) => isThrown);
  return isNeedless && !THROWS_OTHERWISE.test(name) ? [`${name} is never seen to throw`] : [];
}

describe("the column `throws` of the built-ins", () => {
  it("is set for those that throw in Node, and for no others", () => {
    assert.deepEqual([...BUILTINS.values()].flatMap(faultsOf), []);
  });

  const wrongRows: [string, Builtin["row"]["throws"], RegExp][] = [
    ["String#repeat", undefined, /throws on/],
    ["Date#toISOString", undefined, /throws on/],
    ["Array#reduce", undefined, /throws on/],
    ["Number#toFixed", () => undefined, /throws on/],
    ["String#trim", true, /never seen/],
  ];
  for (const [name, throws, fault] of wrongRows) {
    it(`would be caught out if it were wrong for ${name}`, () => {
      const builtin = BUILTINS.get(name)!;
      assert.match(faultsOf({ ...builtin, row: { ...builtin.row, throws } }).join(), fault);
    });
  }
});
