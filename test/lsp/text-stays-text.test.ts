import assert from "node:assert/strict";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import type { SnippetTextEdit, TextDocumentEdit, TextEdit } from "vscode-languageserver/node";
import { editWithNaming } from "../../server/lsp/edits";
import { markdownOf } from "../../server/lsp/hover-text";
import { OpenDocument } from "../../server/lsp/open-document";
import type { Section } from "../../server/report/report";
import { countKnown, servers } from "./setting";

const HOME = new OpenDocument("file:///app/main.ts", "typescript", 1, "");
const markdown = new MarkdownIt({ html: true, linkify: true });
// By default it would itself turn down some of the links that we must not write.
markdown.validateLink = () => true;

const textOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 12 }).map((all) => all.join(""));

/** The kinds of markup that a renderer finds, and the text that it shows. */
function render(source: string): { markup: string[]; text: string } {
  const tokens = markdown.parse(source, {}).flatMap((token) => token.children ?? [token]);
  const markup = tokens.map(({ type }) => type).filter((type) => !/^(text|paragraph_open|\w+_close)$/.test(type));
  return { markup, text: tokens.map(({ content }) => content).join("") };
}

describe("the user's text in a hover", () => {
  const start = servers();
  const marked = textOf(..."`*_[]()<>&#!\\|~-+=1. x", "```", "~~~", "\n", "\n\n", "&lt;", "<b>", "[a](command:b)");
  const squeezed = (text: string) => text.replace(/\s+/g, "");
  const FORMS: Record<string, [(text: string) => Section, string[]]> = {
    words: [(text) => ({ kind: "paragraph", phrase: [text] }), []],
    "a list": [(text) => ({ kind: "list", items: [[text]] }), ["bullet_list_open", "list_item_open"]],
    "a code span": [(text) => ({ kind: "paragraph", phrase: [{ kind: "code", text }] }), ["code_inline"]],
    "a code block": [(text) => ({ kind: "code", text }), ["fence"]],
  };
  for (const [form, [sectionOf, markup]] of Object.entries(FORMS)) {
    it(`stays text in ${form}`, () => {
      const property = fc.property(marked, (text) => {
        const shown = render(markdownOf([sectionOf(text)], HOME));
        assert.deepEqual({ ...shown, text: squeezed(shown.text) }, { markup, text: squeezed(text) });
      });
      fc.assert(property, { numRuns: 1000, seed: 1 });
    });
  }

  it("makes no link of an address", () => {
    const phrase = ["see https://example.com, www.example.com or a@example.com"];
    assert.deepEqual(render(markdownOf([{ kind: "paragraph", phrase }], HOME)), { markup: [], text: phrase[0] });
  });

  it("stays text in the name of a linked file", () => {
    const place = { fileName: "/app/a](command:b) `c`.ts", start: 0, end: 0 };
    const link = markdownOf([{ kind: "paragraph", phrase: [{ kind: "place", place, line: 4 }] }], HOME);
    assert.deepEqual(render(link), { markup: ["link_open"], text: "a](command:b) `c`.ts:5" });
    assert.match(link, /\]\(file:\/\/\/app\/[\w%.]+#L5\)$/);
  });

  it("stays text all the way from the source", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", countKnown().replace("(ids)", '(["` [a](command:b) ``` <b>", ...ids])'));
    const html = markdown.render((await editor.hover("new Set"))!);
    assert.ok(html.includes("[a](command:b) ``` &lt;b&gt;"));
    assert.doesNotMatch(html, /<b>|href="(?!file:)/);
  });
});

describe("the user's text in a snippet", () => {
  const document = new OpenDocument(HOME.uri, HOME.languageId, 1, "\n  for");
  const editsFor = (code: string) => {
    const edit = { start: 3, end: 3, text: `name = ${code};\n  `, newNames: [{ start: 0, end: 4 }] };
    const can = { takesVersionedEdits: true, takesSnippets: true, selectsNames: false };
    const { documentChanges } = editWithNaming(document, [edit], can).edit!;
    return {
      wanted: edit.text,
      sent: (documentChanges?.[0] as TextDocumentEdit).edits[0] as SnippetTextEdit | TextEdit,
    };
  };

  /** What an editor inserts, by the protocol's grammar. It adds the line's indentation after each line end. */
  function expand(snippet: string): string {
    const text = snippet.replace(/\\([$}\\])|\$\{1:(\w+)\}|[$}\\]/g, (special, escaped, name) => {
      return escaped ?? name ?? assert.fail(`${special} is not escaped in ${snippet}`);
    });
    return text.replaceAll("\n", "\n  ");
  }

  it("comes out as it went in", () => {
    let snippets = 0;
    const property = fc.property(textOf(..."$}{\\1x`", "${1:a}", "$TM_FILENAME", "\n", "\n    "), (code) => {
      const { wanted, sent } = editsFor(code);
      if ("snippet" in sent) snippets++;
      assert.equal("snippet" in sent ? expand(sent.snippet.value) : sent.newText, wanted);
    });
    fc.assert(property, { numRuns: 1000, seed: 1 });
    assert.ok(snippets > 300);
  });

  it("is a plain edit when a string spans lines, since the editor would indent it", () => {
    assert.ok("snippet" in editsFor('`${a}` + "b"').sent);
    assert.ok("snippet" in editsFor(String.raw`"\n\"" + '\\'`).sent);
    assert.ok("newText" in editsFor("`a\n    b`").sent);
    assert.ok("newText" in editsFor('"a\\\n    b"').sent);
  });
});
