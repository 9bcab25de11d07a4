import type { CodeLens } from "vscode-languageserver/node";
import { CLIENT_COMMANDS, SERVER_COMMANDS } from "../../shared/commands";
import { describeShare, isHot } from "../../shared/cpu-share";
import { rulesAt } from "../../shared/policy";
import type { Span } from "../report/report";
import type { Loop } from "../workspace/answers";
import type { Abilities } from "./abilities";
import type { Inquiry } from "./language-support";
import type { OpenDocument } from "./open-document";

export function lensesOf(loops: readonly Loop[], { document, settings }: Inquiry, abilities: Abilities): CodeLens[] {
  const leftAlone = rulesAt(settings, "off", "suggest");
  return loops
    .map((loop) => ({ ...loop, hoistable: loop.hoistable.filter((rule) => !leftAlone.includes(rule)) }))
    .filter((loop) => deservesLens(loop) && levelOf(loop) >= settings.codeLens.minDepth)
    .map((loop) => lensAt(document, loop.span, titleOf(loop), abilities));
}

export function lensAt(document: OpenDocument, span: Span, title: string, { showsFlowGraphs }: Abilities): CodeLens {
  const range = document.rangeOf(span);
  const command = showsFlowGraphs ? CLIENT_COMMANDS.showFlowGraph : SERVER_COMMANDS.explainLoop;
  return { range, command: { title, command, arguments: [document.uri, range.start] } };
}

/** A lens on every `map` would be noise. */
function deservesLens(loop: Loop): boolean {
  return (
    !loop.isCallback ||
    levelOf(loop) > 1 ||
    loop.holdsLoop ||
    isHot(loop.cpuShare) ||
    loop.hoistable.length > 0 ||
    loop.cost !== undefined
  );
}

/** The depth that the loop would have if it repeated. */
function levelOf({ runs, depth }: Loop): number {
  return runs === "repeatedly" ? depth : depth + 1;
}

function titleOf({ runs, depth, cpuShare, cost, hoistable }: Loop): string {
  if (runs !== "repeatedly") return runs === "once" ? "never repeats" : "never repeats · unreachable";
  // VS Code draws `$(name)` in a title as an icon.
  const costText = cost?.text.replaceAll("$(", "$\u200b(");
  return [`depth ${depth}`, costText, describeShare(cpuShare), hoistable.length > 0 && `${hoistable.length} hoistable`]
    .filter(Boolean)
    .join(" · ");
}
