// Until V8 has optimised the compiler, which it does on another core, parsing and binding take three times as long.
import { setFlagsFromString } from "node:v8";
import ts from "typescript";
import { SAMPLERS } from "./syntax-sampler";

/** About a fifth of V8's own. Optimised code then comes sooner, and is no slower. */
const INLINING_BUDGET = 200;

let isWarm = false;

/**
 * V8 optimises for the syntax that it has met, and starts over at each new kind: a dozen times for the scanner alone.
 * So this thread's parser, and `use`, meet all kinds first.
 */
export function warmUp(use?: (file: ts.SourceFile) => void): void {
  if (isWarm) return;
  isWarm = true;
  setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${INLINING_BUDGET}`);
  const how = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo };
  for (const [fileName, text] of Object.entries(SAMPLERS)) {
    const file = ts.createSourceFile(fileName, text, how, true);
    use?.(file);
  }
}
