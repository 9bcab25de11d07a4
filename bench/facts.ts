// What it costs to note the facts of every report in a package, and to check them against a new checker.
import { join } from "node:path";
import ts from "typescript";
import { routinesWithLoops } from "../server/flow/loops";
import { Insight } from "../server/report/insight";
import { checkerFor } from "../server/workspace/compiler/internals";
import { packageDirectory } from "../test/support/packages";
import { median, printTable, rounded, timeOf } from "./figures";

const PACKAGES = ["effect", "three", "rxjs"] as const;
const ROUNDS = 3;

export async function run(): Promise<void> {
  const rows = [["package", "functions", "judging", "with facts", "checking", "confirmed", "facts of each"]];
  for (const name of PACKAGES) rows.push([name, ...(await measure(packageDirectory(name)))]);
  printTable(rows);
}

async function measure(folder: string): Promise<string[]> {
  const { config } = ts.readConfigFile(join(folder, "tsconfig.json"), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  const program = ts.createProgram(fileNames, options);
  const newInsight = (): Insight => {
    const checker = checkerFor(program, program);
    return new Insight({ ...program, getTypeChecker: () => checker });
  };
  const first = newInsight();
  const hosts = fileNames.flatMap((name) => routinesWithLoops(program.getSourceFile(name)!));
  // In another order than the checks, as after an edit.
  const facts = new Map(hosts.toReversed().map((host) => [host, first.judge(host, "medium").facts]));

  let confirmed = 0;
  const tasks = [
    (insight: Insight) => hosts.map((host) => insight.report(host, "medium")),
    (insight: Insight) => hosts.map((host) => insight.judge(host, "medium")),
    (insight: Insight) => (confirmed = hosts.filter((host) => insight.confirm(host, facts.get(host)!)).length),
  ];
  const times = tasks.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, task] of tasks.entries()) times[index].push(await timeOf(() => task(newInsight())));
  }
  const [plain, ...others] = times.map(median);
  const size = [...facts.values()].reduce((sum, { length }) => sum + length, 0) / hosts.length;
  return [
    String(hosts.length),
    `${rounded(plain / 1000)} s`,
    ...others.map((time) => `${rounded(time / plain)}×`),
    String(confirmed),
    `${rounded(size / 1000)} kB`,
  ];
}
