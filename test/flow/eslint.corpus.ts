// `npm run test:paths`: our reachability and "never repeats" against ESLint's, on the sources of real packages.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import ts from "typescript";
import { findAll } from "../../server/syntax/nodes";
import { applyEdits } from "../../server/edits/text-edit";
import { PACKAGE_NAMES, packageSources } from "../support/packages";
import { compareWithEslint } from "./eslint-judge";
import { parse } from "./verify";

/** Published code has few loops that never repeat, and little dead code. This gives it plenty of both. */
function withJumps(text: string, name: string) {
  const bodies = findAll(parse(text, name), ts.isBlock).filter(({ parent }) => ts.isIterationStatement(parent, false));
  const edits = bodies.map(({ end }, index) => ({ start: end - 1, end: end - 1, text: JUMPS[index % JUMPS.length] }));
  return applyEdits(
    text,
    edits.sort((a, b) => a.start - b.start),
  );
}

const JUMPS = [";break;dead();", ";throw 0;for(;;);", ";if(a)break;else throw 0;", ";if(a)continue;break;"];
const VARIANTS = { "as published": (text: string) => text, "with a jump added to each loop body": withJumps };

describe("ESLint's code path analysis agrees with us", () => {
  for (const packageName of PACKAGE_NAMES) {
    for (const [variant, change] of Object.entries(VARIANTS)) {
      it(`on ${packageName} ${variant}`, () => {
        const counts: Record<string, number> = {};
        const differences = packageSources(packageName).flatMap((path) => {
          const name = basename(path);
          const { answers, differences } = compareWithEslint(change(readFileSync(path, "utf8"), name), name);
          for (const answer of answers) counts[answer] = (counts[answer] ?? 0) + 1;
          return differences.map((difference) => ({ path, ...difference }));
        });
        console.log(`      ${JSON.stringify(counts)}`);
        assert.ok(counts.repeats > 0);
        assert.deepEqual(differences, []);
      });
    }
  }
});
