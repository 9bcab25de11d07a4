import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type CodeLens,
  type Diagnostic,
  type Position,
} from "vscode-languageserver/node";
import { count } from "../../shared/check";
import { DIAGNOSTIC_SOURCE, HOIST_ALL_KIND, SERVER_COMMANDS } from "../../shared/commands";
import { rulesAt } from "../../shared/policy";
import type { Status } from "../../shared/status";
import type { Fix } from "../report/report";
import type { Source } from "../workspace/answers";
import type { Workspace } from "../workspace/workspace";
import type { Abilities } from "./abilities";
import { isAskedFor } from "./action-kinds";
import { diagnosticsOf } from "./diagnostics";
import { editWithNaming, workspaceEditOf } from "./edits";
import type { HoverContent, Inquiry, LanguageSupport } from "./language-support";
import { lensesOf } from "./lenses";
import type { OpenDocument } from "./open-document";

const KINDS = {
  safe: CodeActionKind.QuickFix,
  assumed: CodeActionKind.RefactorExtract,
  transformation: `${CodeActionKind.RefactorRewrite}.loop`,
};

export const ACTION_KINDS = [...Object.values(KINDS), HOIST_ALL_KIND];

/** TypeScript and JavaScript. */
export class SourceSupport implements LanguageSupport {
  constructor(
    private readonly workspace: Workspace,
    private readonly abilities: Abilities,
  ) {}

  accepts(document: OpenDocument): boolean {
    return document.fileName !== undefined;
  }

  update(document: OpenDocument): void {
    this.workspace.update(sourceOf(document));
  }

  close(document: OpenDocument): void {
    this.workspace.close(sourceOf(document).fileName);
  }

  lenses(inquiry: Inquiry): CodeLens[] {
    return lensesOf(this.workspace.loops(sourceOf(inquiry.document)), inquiry, this.abilities);
  }

  async diagnostics(inquiry: Inquiry): Promise<Diagnostic[]> {
    const { document, settings, signal } = inquiry;
    const survey = await this.workspace.survey(sourceOf(document), settings.minPayoff, { signal, isBackground: true });
    return diagnosticsOf(survey, inquiry);
  }

  status({ document, signal }: Inquiry): Promise<Status> {
    return this.workspace.status(sourceOf(document), { signal, isBackground: true });
  }

  async hover({ document, signal }: Inquiry, position: Position): Promise<HoverContent | undefined> {
    const explanation = await this.workspace.explain(sourceOf(document), document.offsetAt(position), { signal });
    return explanation && { range: document.rangeOf(explanation.span), sections: explanation.sections };
  }

  async actions(inquiry: Inquiry, params: CodeActionParams): Promise<CodeAction[]> {
    const { document, signal } = inquiry;
    const { context, range } = params;
    const wantsFixes =
      Object.values(KINDS).some((kind) => isAskedFor(kind, context)) ||
      !!context.only?.some((kind) => kind.startsWith(KINDS.transformation));
    const fixes = wantsFixes
      ? await this.workspace.fixesAt(sourceOf(document), document.spanOf(range), { signal })
      : [];
    const actions = fixes
      .filter(({ refusal }) => !refusal || this.abilities.takesDisabledActions)
      .map((fix) => this.actionOf(fix, document, context.diagnostics));

    if (context.only?.length) {
      if (isAskedFor(HOIST_ALL_KIND, context)) actions.push(...(await this.hoistAll(inquiry)));
    } else if (
      this.abilities.appliesEdits &&
      actions.some(({ diagnostics, kind }) => diagnostics && kind === KINDS.safe)
    ) {
      // Editors ask at every move of the cursor, so the edits for the whole file wait until they are chosen.
      const title = "Hoist all in file";
      const command = { title, command: SERVER_COMMANDS.hoistAllInDocument, arguments: [document.uri] };
      actions.push({ title, kind: HOIST_ALL_KIND, command });
    }
    return actions;
  }

  private async hoistAll({ document, settings, signal }: Inquiry): Promise<CodeAction[]> {
    const scope = { minPayoff: settings.minPayoff, without: rulesAt(settings, "off", "suggest") };
    const all = await this.workspace.hoistAll(sourceOf(document), scope, { signal });
    if (all.count === 0) return [];
    const edit = workspaceEditOf(document, all.edits, this.abilities);
    return [{ title: `Hoist all in file (${count(all.count, "fix", "fixes")})`, kind: HOIST_ALL_KIND, edit }];
  }

  private actionOf(fix: Fix, document: OpenDocument, shown: readonly Diagnostic[]): CodeAction {
    if (fix.transformation || fix.verdict === "refused") {
      const outcome = fix.refusal
        ? { disabled: { reason: fix.refusal } }
        : editWithNaming(document, fix.edits, this.abilities);
      return { title: fix.title, kind: `${KINDS.transformation}.${fix.transformation}`, ...outcome };
    }
    const diagnostics = shown.filter(({ source, range }) => {
      const { start, end } = document.spanOf(range);
      return source === DIAGNOSTIC_SOURCE && start === fix.span.start && end === fix.span.end;
    });
    return {
      title: fix.title,
      kind: KINDS[fix.verdict],
      ...editWithNaming(document, fix.edits, this.abilities),
      ...(diagnostics.length > 0 && { diagnostics }),
      ...(fix.verdict === "safe" && this.abilities.takesPreferredActions && { isPreferred: true }),
    };
  }
}

/** For a document that `SourceSupport` accepts. */
export function sourceOf(document: OpenDocument): Source {
  return { fileName: document.fileName ?? document.uri, text: document.text };
}
