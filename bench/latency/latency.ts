// Loop Insight beside typescript-language-server: the same files, the same keystrokes, over real LSP.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { CodeAction, Hover, PublishDiagnosticsParams } from "vscode-languageserver/node";
import { LspClient, USUAL_CAPABILITIES } from "../../test/support/lsp-client";
import { packageDirectory } from "../../test/support/packages";
import { median, printTable, rounded, ROUNDS, timeOf } from "../figures";
import { residentMemoryOf } from "./processes";
import { type Probe, PROBES, type Subject, SUBJECTS, Typist } from "./subjects";

/** Everything in the huge file takes seconds, and so do long pauses, so those get fewer samples. */
const editsFor = ({ name }: Subject, { pauseMs }: Probe) => (name === "typescript" ? 3 : pauseMs > 100 ? 6 : 20);

type Samples = Record<string, number[]>;

/** The arguments are the names of the packages to measure. */
export async function run(names: readonly string[]): Promise<void> {
  for (const subject of SUBJECTS.filter(({ name }) => names.length === 0 || names.includes(name))) {
    const text = readFileSync(join(packageDirectory(subject.name), subject.file), "utf8");
    const samples = PROBES.map((): Record<"peer" | "ours", Samples> => ({ peer: {}, ours: {} }));
    // They take turns, so that a busy moment of the machine hits all.
    for (let start = 0; start < ROUNDS; start++) {
      for (const [index, probe] of PROBES.entries()) {
        await measurePeer(subject, text, probe, notingIn(samples[index].peer));
        await measureOurs(subject, text, probe, notingIn(samples[index].ours));
      }
    }
    const row = (measure: string, own: string, yardstick: string, unit = "ms") => [
      measure,
      ...samples.map(({ ours, peer }) => {
        const [value, theirs] = [median(ours[own]), median(peer[yardstick])];
        return `${rounded(value)} / ${rounded(theirs)} ${unit}, ${rounded(value / theirs)}×`;
      }),
    ];
    printTable([
      [`${subject.name}: ours / the peer's`, ...PROBES.map(({ name }) => name)],
      row("edit → lenses", "lenses", "hover"),
      row("edit → lenses, while types are busy", "busy lenses", "hover"),
      row("edit → hover", "hover", "hover"),
      row("edit → quick fix", "fix", "hover"),
      row("open → first lenses", "first lenses", "start"),
      row("open → first typed answer", "start", "start"),
      row("resident memory", "memory", "memory", "MB"),
    ]);
  }
}

type Note = (name: string, value: number) => void;

function notingIn(samples: Samples): Note {
  return (name, value) => (samples[name] ??= []).push(value);
}

/** It is asked for no diagnostics, so it does no work but what the hovers need. Ours does all of its usual work. */
async function measurePeer(subject: Subject, text: string, probe: Probe, note: Note): Promise<void> {
  const started = performance.now();
  const client = await LspClient.start({
    root: packageDirectory(subject.name),
    server: [require.resolve("typescript-language-server/lib/cli.mjs"), "--stdio"],
    capabilities: { textDocument: { hover: USUAL_CAPABILITIES.textDocument?.hover } },
    initializationOptions: {
      disableAutomaticTypingAcquisition: true,
      tsserver: { useSyntaxServer: "never", path: require.resolve("typescript/lib/tsserver.js") },
    },
  });
  const typist = new Typist(client, subject, text, probe);
  const position = typist.editor.positionOf(typist.variable);
  const hover = async () =>
    assert.match(JSON.stringify(await typist.editor.request("hover", { position })), new RegExp(typist.variableName));
  await hover();
  note("start", performance.now() - started);
  for (let edit = 0; edit < editsFor(subject, probe) * 2; edit++) {
    await delay(probe.pauseMs);
    typist.typeCharacter();
    note("hover", await timeOf(hover));
  }
  note("memory", residentMemoryOf(client.process.pid));
  await client.stop();
}

async function measureOurs(subject: Subject, text: string, probe: Probe, note: Note): Promise<void> {
  const started = performance.now();
  const client = await LspClient.start({ root: packageDirectory(subject.name) });
  const typist = new Typist(client, subject, text, probe);
  const { editor } = typist;
  const position = editor.positionOf(typist.expression);
  const hover = async () => {
    // Only an answer about the new text can know where the expression ends now.
    const { range } = await editor.request<Hover>("hover", { position });
    assert.equal(range?.end.character, position.character + typist.expressionEnd - typist.expression);
  };
  const fix = async () => {
    const params = { range: { start: position, end: position }, context: { diagnostics: [] } };
    const [action] = await editor.request<CodeAction[]>("codeAction", params);
    assert.match(JSON.stringify(action.edit), new RegExp(`"version":${editor.version}\\b`));
  };
  const settled = () =>
    client.waitFor<PublishDiagnosticsParams>("textDocument/publishDiagnostics", (it) => it.version === editor.version);

  const firstLenses = editor.lenses();
  const firstHover = hover();
  const lensesBefore = (await firstLenses).filter(({ range }) => range.start.line < position.line);
  note("first lenses", performance.now() - started);
  await firstHover;
  note("start", performance.now() - started);
  await settled();

  const innerDepth = Number(/\d+/.exec(lensesBefore.at(-1)!.command!.title)) + 1;
  const lenses = async (hasInnerLoop: boolean) => {
    const inner = (await editor.lenses()).find(({ range }) => range.start.line === position.line);
    assert.equal(inner?.command?.title.split(" · ")[0], hasInnerLoop ? `depth ${innerDepth}` : undefined);
  };
  for (let edit = 0; edit < editsFor(subject, probe); edit++) {
    for (const [name, ask] of Object.entries({ hover, fix })) {
      await delay(probe.pauseMs);
      typist.typeCharacter();
      note(name, await timeOf(ask));
    }
  }
  for (const name of ["lenses", "busy lenses"]) {
    for (let edit = 0; edit < 2 * Math.ceil(editsFor(subject, probe) / 2); edit++) {
      await delay(probe.pauseMs);
      typist.setInnerLoop(edit % 2 === 0);
      const busy = name === "busy lenses" && hover();
      note(name, await timeOf(() => lenses(edit % 2 === 0)));
      await busy;
    }
  }
  await settled();
  note("memory", residentMemoryOf(client.process.pid));
  assert.deepEqual(client.errors, []);
  await client.stop();
}
