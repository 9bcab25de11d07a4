// How much faster the product's own fixes make a loop.
import { printTable, rounded } from "../figures";
import { HOISTS, type Loop, REWRITES } from "./loops";
import { measureSpeedUp, type SpeedUp } from "./speed-up";

/** Two runs of the same code differ by up to this much. */
const NOISE = 0.9;

export function run(): void {
  const hoists = HOISTS.map(measure);
  printTable([
    ["hoisted", "payoff", "on every pass", "behind a condition"],
    ...hoists.map(({ loop, speedUps }) => [codeOf(loop), speedUps[0]?.payoff ?? "", ...speedUps.map(describe)]),
  ]);

  const rewrites = REWRITES.map(measure);
  printTable([
    ["rewritten", "passes × elements", "payoff", "on every pass", "behind a condition"],
    ...rewrites.map(({ loop, speedUps }) => [
      codeOf(loop),
      loop.size ? `${loop.passes} × ${loop.size}` : "",
      speedUps[0]?.payoff ?? "",
      ...speedUps.map(describe),
    ]),
  ]);

  const slowed = [...hoists, ...rewrites].filter(({ speedUps }) =>
    speedUps.some((speedUp) => speedUp && speedUp.payoff !== "low" && speedUp.ratio < NOISE),
  );
  console.log(`Slower after a fix that is reported: ${slowed.map(({ loop }) => codeOf(loop)).join(", ") || "none"}.`);
}

function measure(loop: Loop) {
  return { loop, speedUps: [measureSpeedUp(loop, false), measureSpeedUp(loop, true)] };
}

function codeOf({ term, callee }: Loop): string {
  const marked = callee ?? term;
  const code = marked.slice(marked.indexOf("⟦") + 1, marked.indexOf("⟧"));
  return code.includes("`") ? `\`\` ${code} \`\`` : `\`${code}\``;
}

function describe(speedUp: SpeedUp | undefined): string {
  return speedUp ? `${rounded(speedUp.ratio)}× ${speedUp.form}` : "not reported";
}
