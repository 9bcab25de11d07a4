import assert from "node:assert/strict";
import { PROFILE_REQUEST, type ProfileAnswer } from "../../shared/cpu-share";
import { frame, profileOf } from "../support/profiles";
import { servers } from "./setting";

const SUMS = `export function sums(xs, ys) {
  let sum = 0;
  for (const x of xs) sum += x;
  for (const y of ys) sum += y;
  return sum;
}
export function unreached(xs) {
  for (const x of xs) console.log(x);
}
`;

describe("a loaded profile", () => {
  const start = servers();

  it("gives lenses their shares, which follow edits, stay when another is refused, and go when it is cleared", async () => {
    const { client, folder } = await start({
      "src/sums.js": SUMS,
      "run.cpuprofile": profileOf({
        frame: frame("sums", "http://localhost:5173/src/sums.js?t=1", 0, 20),
        ticks: { 3: 38, 4: 62 },
      }),
      "cut.cpuprofile": '{ "nodes": [',
    });
    const use = (...names: string[]) =>
      client.request<ProfileAnswer>(PROFILE_REQUEST, {
        paths: names.map((name) => folder.path(name)),
        roots: [folder.root],
      });
    const editor = client.open("src/sums.js");
    const WITH_SHARES = ["depth 1 · 38% CPU", "depth 1 · 62% CPU", "depth 1"];

    assert.match((await use("run.cpuprofile")).message, /100% of that is placed/);
    assert.deepEqual(await editor.lensTitles(), WITH_SHARES);
    editor.replace("let sum = 0;", "// A new line.\n  let sum = 0;");
    assert.equal((await use("cut.cpuprofile")).isLoaded, false);
    assert.deepEqual(await editor.lensTitles(), WITH_SHARES);
    await use();
    assert.deepEqual(await editor.lensTitles(), ["depth 1", "depth 1", "depth 1"]);
  });
});
