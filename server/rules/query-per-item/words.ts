import type ts from "typescript";
import type { Loop } from "../../invariants/analyzed-function";
import { HTTP } from "../../models/requests";
import { code, link, linkToLoop, type Phrase, strong } from "../phrases";
import type { Plan } from "../rule";
import { type Request, waitFor } from "./requests";

export function wordsFor(node: ts.CallExpression, loop: Loop, { client, operation, call }: Request): Plan {
  const batched = client.batched[operation];
  const thing = client === HTTP ? "request" : "query";
  const advice: Phrase = !batched
    ? [
        "Ask for all at once if the server allows that, or else make the requests side by side with ",
        code("Promise.all"),
        ".",
      ]
    : operation === "read"
      ? ["Fetch all rows ahead of the loop, as with ", code(batched), ", and look each up in a Map."]
      : ["Collect the rows, and write them at once with ", code(batched), "."];
  return {
    node: waitFor(node),
    loop,
    assumptions: [],
    claim: [code(node.expression), ` makes a ${thing} for each element`],
    advice,
    explanation: [
      strong(`A ${thing} for each element.`),
      " Each pass of the loop at ",
      linkToLoop(loop),
      " costs a round trip",
      ...(call === node ? [] : [", for ", code(call.expression), " at ", link(call)]),
      ".",
    ],
    head: { start: waitFor(node).getStart(), end: node.expression.end },
  };
}

export function wordsForRepeat(node: ts.CallExpression, loop: Loop): Plan {
  return {
    node: waitFor(node),
    loop,
    assumptions: [],
    claim: [code(node), " asks the same again on every pass"],
    advice: ["Ask once, ahead of the loop, unless the answer is meant to change meanwhile."],
    explanation: [strong("A repeated request."), " Nothing in it depends on the loop at ", linkToLoop(loop), "."],
    head: { start: waitFor(node).getStart(), end: node.expression.end },
  };
}
