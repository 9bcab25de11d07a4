import { type Command, Option } from "commander";
import { VIEWS } from "../../shared/flow-view";
import type { Format } from "../view/drawing";
import type { GraphOptions } from "./graph";

const FORMATS: readonly Format[] = ["flow", "dot", "svg", "json"];

export function registerGraph(program: Command): void {
  program
    .command("graph")
    .description("print the flow graph of a function, or of a .flow file")
    .argument("<file[:line]>", "without a line, the function with the deepest loops")
    .addOption(new Option("--format <format>", "what to print").choices(FORMATS).default("flow"))
    .addOption(new Option("--view <view>", "which picture, for dot and svg").choices(VIEWS))
    .action(async (target: string, options: GraphOptions) => (await import("./graph")).printGraph(target, options));
}
