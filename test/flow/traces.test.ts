// The engine as the builder's judge: whatever a random program does when it runs must be a path in its graph.
import assert from "node:assert/strict";
import fc from "fast-check";
import ts from "typescript";
import type { FlowGraph, Step } from "../../server/flow/flow-graph";
import { closureOf } from "../../server/graph/traversal";
import { graphsOf, verify } from "./verify";

const fill = (shapes: string[], parts: Record<string, fc.Arbitrary<string>>) =>
  fc.oneof(
    ...shapes.map((shape) =>
      fc
        .tuple(...shape.split(/\b([A-Z])\b/).map((text) => parts[text] ?? fc.constant(text)))
        .map((all) => all.join("")),
    ),
  );

/** `E` stands for an expression and `S` for a statement. Each `probe()` is told apart by a number later. */
const EXPRESSIONS = [
  ...["E && E", "E || E", "E ?? E", "E ? E : E", "!E", "E, E", "E + E", "x = E", "x ||= E", "x ??= E", "E[E] &&= E"],
  ...["E?.[E].p(E)", "E?.(E)", "(E?.p)[E]", "delete E?.[E]", "[x = E, E[E] = E] = E", "{ [E]: x = E } = E", "yield E"],
  ...["`${E}${E}`", "{ [E]: E, ...E }", "class { [E]() {} }", "[0, 0].map((p, i, all, q = probe()) => probe())"],
];
const STATEMENTS = [
  ...["S S", "S S S", "if (E) { S }", "if (E) { S } else { S }", "label: { S }", "{ const { [E]: a = E } = E; }"],
  ...[
    "while (probe() && E) { S }",
    "label: while (true) { if (probe()) break; S }",
    "do { S } while (!(probe() || E));",
    "do { S } while (false);",
  ],
  ...[
    "label: for (E; probe(); E) { S }",
    "for (const [a = E] of E) { S }",
    "for (E[E] in E) { S }",
    "for (x of E) { S }",
  ],
  ...["try { S } catch { S }", "try { S } finally { S }", "try { S } catch ({ a = E }) { S } finally { S }"],
  "switch (E) { case +E: S default: S case +E: S }",
];
const JUMPS = ["break;", "continue;", "break label;", "continue label;", "return probe();", "throw probe();"];

const { S: statements } = fc.letrec<{ E: string; S: string }>((tie) => {
  const parts = { E: tie("E"), S: tie("S") };
  const expression = fill(EXPRESSIONS, parts).map((text) => `(${text})`);
  const simple = fill(["probe();", "E;", "E;", "E;", ...JUMPS], parts);
  return {
    E: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: fc.constant("probe()"), weight: 2 },
      { arbitrary: expression, weight: 1 },
    ),
    S: fc.oneof({ maxDepth: 3 }, simple, { arbitrary: fill(STATEMENTS, parts), weight: 3 }),
  };
});

/** Numbers the probes, and gives each jump a target. Labels that hide each other are not allowed. */
function programOf(body: string) {
  let [probes, labels] = [0, 0];
  const named = body.replace(/label:|label;/g, (text) => (text === "label:" ? `l${++labels}:` : `l${labels};`));
  const text = `function* run(probe, x) { l0: for (x of [0, 0]) { ${named} } probe(); }`;
  return text.replaceAll("probe()", () => `probe(${probes++})`);
}

function compile(text: string) {
  try {
    return new Function(`return ${text}`)();
  } catch {
    return undefined;
  }
}

/** The probes that one run calls. A probe may throw, and so may closing an iterator; a `yield` may never go on. */
function traceOf(run: (probe: (id: number) => unknown) => Generator, choices: Iterator<number>) {
  const trace: number[] = [];
  const choose = <T>(options: T[]) => options[choices.next().value % options.length];
  const fail = () => assert.fail();
  const failsToClose = {
    [Symbol.iterator]: () => ({ next: () => ({ value: [], done: choose([false, false, true]) }), return: fail }),
  };
  const values = [0, 1, 1, null, undefined, [[], [1]], { p: () => 1 }, () => 1, failsToClose];
  const generator = run((id) => {
    trace.push(id);
    return choose([fail, ...values.map((value) => () => value)])();
  });
  try {
    while (!generator[choose(["next", "next", "return", "throw"] as const)](undefined).done);
  } catch {
    // The run is over.
  }
  return trace;
}

const probeOf = ({ kind, node }: Step) =>
  kind === "evaluate" && ts.isCallExpression(node) && node.expression.getText() === "probe"
    ? Number(node.arguments[0].getText())
    : undefined;

/** The probes that the graph allows next, after the step `index`, or at the start. */
function probesAfter({ graph, blocks, steps }: FlowGraph, index?: number) {
  const found = new Set<number>();
  const targetsFrom = (block: number, from = 0) => {
    const { steps, handler } = blocks[block];
    const next = steps.find((step) => step.index >= from && probeOf(step) !== undefined);
    if (!next) return graph.successors[block];
    found.add(probeOf(next)!);
    return handler === undefined ? [] : [handler];
  };
  const starts = index === undefined ? [graph.entry] : targetsFrom(steps[index].block!, index + 1);
  closureOf(starts, (block) => targetsFrom(block));
  return found;
}

describe("a run of a random program", () => {
  it("follows a path of its flow graph", () => {
    let transitions = 0;
    const property = fc.property(statements, fc.infiniteStream(fc.nat(999)), (body, choices) => {
      const text = programOf(body);
      const run = compile(text);
      fc.pre(run !== undefined);
      const flow = graphsOf(text, "run.js")[1];
      verify(flow);
      const steps = new Map(flow.steps.map((step) => [probeOf(step), step]));
      for (let round = 0; round < 20; round++) {
        const trace = traceOf(run, choices);
        trace.forEach((probe, place) => {
          const allowed = probesAfter(flow, steps.get(trace[place - 1] ?? NaN)?.index);
          assert.ok(allowed.has(probe), `${text}\nran ${trace.slice(0, place + 1)}`);
        });
        transitions += trace.length;
      }
    });
    fc.assert(property, { numRuns: 3000, seed: 1 });
    assert.ok(transitions > 50_000, `only ${transitions} steps were checked`);
  });
});
