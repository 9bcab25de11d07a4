// Whether memory stays flat over a long run of edits and is given back when files close, and what idling costs.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { LspClient } from "../../test/support/lsp-client";
import { packageDirectory } from "../../test/support/packages";
import { median, printTable, rounded } from "../figures";
import { processorTimeOf, residentMemoryOf } from "./processes";
import { PROBES, type Subject, SUBJECTS, Typist } from "./subjects";

const EDITS = 5000;
const STRETCH = 1000;
/** The server keeps a project for three seconds after its last file has closed. */
const LINGER_MS = 6000;
/** V8 shrinks the heap during the first spell of this length, so the second is the one measured. */
const IDLE_MS = 30_000;

const SMALL: Subject = {
  name: "rxjs",
  file: "src/internal/Subscription.ts",
  loop: "for (const finalizer of _finalizers) {",
  variable: "_finalizers",
};

export async function run(): Promise<void> {
  const client = await LspClient.start({ root: packageDirectory(SMALL.name) });
  const rows = [["moment", "resident memory"]];
  const resident = () => residentMemoryOf(client.process.pid);
  const note = (moment: string, megabytes = resident()) => rows.push([moment, `${rounded(megabytes)} MB`]);
  const open = (subject: Subject) =>
    new Typist(client, subject, readFileSync(join(packageDirectory(subject.name), subject.file), "utf8"), PROBES[1]);

  note("started");
  const typist = open(SMALL);
  // Memory rises and falls with the collector, so each stretch is sampled many times.
  let samples: number[] = [];
  for (let edit = 1; edit <= EDITS; edit++) {
    typist.typeCharacter();
    await typist.editor.lenses();
    assert.ok(await typist.editor.hover(typist.expression));
    if (edit % 50 === 0) await typist.editor.diagnostics();
    if (edit % 20 === 0) samples.push(resident());
    if (edit % STRETCH !== 0) continue;
    note(`${SMALL.name}, edits ${edit - STRETCH + 1} to ${edit}`, median(samples));
    samples = [];
  }

  const idling = process.platform === "linux" ? await describeIdling(client.process.pid) : "";

  const large = open(SUBJECTS[0]);
  await large.editor.diagnostics();
  note(`a file of ${SUBJECTS[0].name} opened too`);
  large.editor.close();
  await delay(LINGER_MS);
  note("that file closed");
  typist.editor.close();
  await delay(LINGER_MS);
  note("all files closed");
  await client.stop();
  printTable(rows);
  console.log(idling);
}

async function describeIdling(pid: number | undefined): Promise<string> {
  await delay(IDLE_MS);
  const before = processorTimeOf(pid);
  await delay(IDLE_MS);
  return `Idle for ${IDLE_MS / 1000} s with a file open: ${processorTimeOf(pid) - before} ms of processor time.`;
}
