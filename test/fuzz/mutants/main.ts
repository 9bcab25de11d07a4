// npm run fuzz:mutants -- [TEXT...]    Switches off each safety rule whose name has a TEXT in it, and expects harm.
import { runBundled } from "../../support/bundle";
import { withSwitches } from "./mutate";

void runBundled("test/fuzz/mutants/judge.ts", process.argv.slice(2), { stdio: "inherit" }, withSwitches).then(
  ({ status }) => (process.exitCode = status ?? 1),
);
