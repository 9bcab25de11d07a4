import assert from "node:assert/strict";
import { LISTING_REQUEST, type ListingAnswer, PICTURE_REQUEST, type PictureAnswer } from "../../shared/flow-view";
import { TSCONFIG } from "../lsp/setting";
import { Folder } from "../support/folder";
import { type Editor, LspClient } from "../support/lsp-client";

const VUE = `<template>
  <ul :title="picked.includes(group)" v-for="group in groups">
    <li v-for="id in ids">{{ isKnown(id) }}</li>
  </ul>
  <b v-for="step in 5" @click="count(groups)" />
</template>

<script setup lang="ts">
const known: string[] = JSON.parse("[]");
defineProps<{ groups: string[]; ids: string[]; picked: string[] }>();

const isKnown = (id: string) => known.includes(id);
function count(users: string[], ids: string[]) {
  let total = 0;
  for (const user of users) {
    if (new Set(ids).has(user)) total++;
  }
  return total;
}
</script>
`;

const SVELTE = `<script lang="ts">
  export let rows: number[][];
  let unit = "a,b";
  function labels(steps: number[], next: () => void) {
    for (const step of steps) next(), console.log(step, unit.split(","));
  }
</script>

{#each rows as row}
  {#each row as cell}<input bind:value={unit} />{cell}{/each}
{/each}
`;

describe("components in an editor", () => {
  const folder = new Folder(TSCONFIG);
  let client: LspClient;
  before(async () => void (client = await LspClient.start({ root: folder.root })));
  afterEach(() => assert.deepEqual([client.errors, client.messages], [[], []]));
  after(async () => {
    await client.stop();
    folder.remove();
  });

  const lensesOf = async (editor: Editor) =>
    (await editor.lenses())
      .map(({ range, command }) => `${range.start.line + 1} ${editor.textAt(range)}: ${command!.title}`)
      .sort();
  const diagnosticsOf = async (editor: Editor) =>
    (await editor.diagnostics()).map(({ range }) => editor.textAt(range)).sort();

  it("puts lenses with depth and cost on the loops of scripts and markup", async () => {
    const editor = client.open("Lenses.vue", VUE, "vue");
    assert.deepEqual(await diagnosticsOf(editor), [
      "isKnown(id)",
      "known.includes(id)",
      "new Set(ids)",
      "picked.includes(group)",
    ]);
    assert.deepEqual(await lensesOf(editor), [
      "15 for: depth 1 · O(users × ids) · 1 hoistable",
      "2 v-for: depth 1 · O(groups × picked)",
      "3 v-for: depth 2 · O(groups × ids × known)",
      "5 v-for: depth 1",
    ]);
  });

  it("explains markup in its own places, and offers no edit there", async () => {
    const editor = client.open("Hover.vue", VUE, "vue");
    assert.match((await editor.hover('v-for="id'))!, /Loop at depth 2.*inside \[line 2\]/);
    assert.match((await editor.hover("includes(group)"))!, /computed property/);
    assert.deepEqual(await editor.actions("includes(group)"), []);
    assert.equal(await editor.hover("<ul"), undefined);
  });

  it("fixes a script with its own line ends, and follows edits of the markup and the language", async () => {
    const editor = client.open("Fix.vue", VUE.replaceAll("\n", "\r\n"), "vue");
    const fixed = async () => editor.textAfter((await editor.actions("new Set", ["quickfix"]))[0].edit);
    const expected = () =>
      editor.text.replace("new Set(ids)", "idSet").replace("  for (const", "  const idSet = new Set(ids);\r\n$&");
    assert.equal(await fixed(), expected());
    editor.replace("<ul", "<p>Groups</p>\r\n  <ul");
    assert.equal(await fixed(), expected());
    assert.ok((await diagnosticsOf(editor)).includes("picked.includes(group)"));
    editor.replace('"ts">', '"tsx">\r\nconst title = <b>`</b>;');
    assert.equal(await fixed(), expected());
  });

  it("has a note and no fix while the component has a syntax error", async () => {
    const editor = client.open("Broken.vue", VUE, "vue");
    const notes = async () => (await editor.diagnostics()).filter(({ code }) => !code);
    assert.deepEqual(await notes(), []);
    editor.replace("</ul>", "</ol>");
    assert.match(String((await notes())[0].message), /gets no fixes: it has a syntax error/);
    assert.deepEqual(await editor.actions("new Set"), []);
    assert.match((await lensesOf(editor))[0], /^15 for: depth 1 · O\(users × ids\)$/);
    editor.replace("</ol>", "</ul>");
    assert.deepEqual(await notes(), []);
    assert.match((await lensesOf(editor))[0], /1 hoistable/);
  });

  it("follows a syntax error that comes and goes in another function", async () => {
    const editor = client.open(
      "Typing.vue",
      VUE.replace("</script>", "function other() {\n  return 1 +;\n}\n$&"),
      "vue",
    );
    const isHoistable = async () => (await editor.diagnostics(), /hoistable/.test((await lensesOf(editor))[0]));
    assert.equal(await isHoistable(), false);
    editor.replace("1 +;", "1;");
    assert.equal(await isHoistable(), true);
  });

  it("shows the loops of Svelte's and Astro's markup", async () => {
    const svelte = client.open("untitled:1", SVELTE, "svelte");
    assert.deepEqual(await lensesOf(svelte), ["10 #each: depth 2", "5 for: depth 1", "9 #each: depth 1"]);
    svelte.replace('"a,b"', "");
    assert.equal((await svelte.lenses()).length, 3);
    const astro = client.open(
      "Grid.astro",
      "{[[1]].map((row) => <p>é{row.map((cell) => <b>{cell}</b>)}</p>)}",
      "astro",
    );
    assert.deepEqual(await lensesOf(astro), ["1 map: depth 1", "1 map: depth 2"]);
  });

  it("draws the flow of a script and of the markup", async () => {
    const editor = client.open("Flow.vue", VUE, "vue");
    const ask = <T>(method: string, spot: string) =>
      client.request<T>(method, { uri: editor.uri, position: editor.positionOf(spot), view: "flow" });
    assert.match(
      (await ask<ListingAnswer>(LISTING_REQUEST, "total++")).listing,
      /count[^]*for \(const user of users\)/,
    );
    const { title, ranges, current } = await ask<PictureAnswer>(PICTURE_REQUEST, "isKnown(id)");
    assert.deepEqual([title, editor.textAt(ranges[current!])], ["template", "isKnown(id)"]);
    assert.match((await ask<ListingAnswer>(LISTING_REQUEST, "<li")).listing, /template[^]*for \(let id of ids\)/);
  });
});
