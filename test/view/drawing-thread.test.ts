import assert from "node:assert/strict";
import { join } from "node:path";
import { NoGraphError } from "../../server/view/diagram";
import { DrawingThread } from "../../server/view/drawing-thread";
import { originOfListing } from "../../server/view/origin";

describe("the drawing thread", () => {
  const thread = new DrawingThread(join(__dirname, "../fixtures/unreliable-drawer.cjs"), 3);
  const print = (text: string) => thread.print(originOfListing("a.flow", text), "flow");
  after(() => thread.stop());

  it("gives up on a layout that does not end, and draws the next graph", async () => {
    const [endless, next] = [print("hang"), print("a")];
    await assert.rejects(endless, new NoGraphError("This graph is too tangled to draw in 3 seconds."));
    assert.equal(await next, "a");
  });

  it("starts again after a crash", async () => {
    await assert.rejects(print("crash"), /crashed/);
    assert.equal(await print("b"), "b");
  });

  it("drops a picture that is no longer wanted", async () => {
    const picture = thread.picture(originOfListing("a.flow", "hang"), "flow", undefined, AbortSignal.abort());
    await assert.rejects(picture, { name: "AbortError" });
  });
});
