import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type CodeLens,
  type Diagnostic,
  DiagnosticSeverity,
  type Position,
} from "vscode-languageserver/node";
import { DIAGNOSTIC_SOURCE } from "../../shared/commands";
import { LISTING_LANGUAGE } from "../../shared/flow-view";
import { FlowFile, type Problem } from "../view/flow-file";
import { isListingName } from "../view/origin";
import { requireBearableLength } from "../workspace/limits";
import type { Abilities } from "./abilities";
import { workspaceEditOf } from "./edits";
import type { HoverContent, Inquiry, LanguageSupport } from "./language-support";
import { lensAt } from "./lenses";
import type { OpenDocument } from "./open-document";

const SEVERITIES = { error: DiagnosticSeverity.Error, warning: DiagnosticSeverity.Warning };

/** A file of another kind has an error on every line, and the first few say as much as all. */
const MAX_DIAGNOSTICS = 200;

/** .flow files. */
export class ListingSupport implements LanguageSupport {
  private readonly files = new WeakMap<OpenDocument, FlowFile>();

  constructor(private readonly abilities: Abilities) {}

  accepts(document: OpenDocument): boolean {
    return isListing(document);
  }

  update(document: OpenDocument): void {
    this.files.delete(document);
  }

  lenses({ document, settings }: Inquiry): CodeLens[] {
    return this.fileOf(document)
      .headers()
      .filter(({ depth }) => depth >= settings.codeLens.minDepth)
      .map(({ span, depth }) => lensAt(document, span, `depth ${depth}`, this.abilities));
  }

  diagnostics({ document }: Inquiry): Diagnostic[] {
    return this.fileOf(document)
      .problems.slice(0, MAX_DIAGNOSTICS)
      .map((problem) => diagnosticOf(problem, document));
  }

  hover({ document }: Inquiry, position: Position): HoverContent | undefined {
    const explanation = this.fileOf(document).explain(document.offsetAt(position));
    return explanation && { range: document.rangeOf(explanation.span), sections: explanation.sections };
  }

  actions({ document }: Inquiry, { range }: CodeActionParams): CodeAction[] {
    const fix = this.fileOf(document).fixAt(document.spanOf(range).start);
    if (!fix) return [];
    const edit = workspaceEditOf(document, fix.edits, this.abilities);
    return [
      { title: fix.title, kind: CodeActionKind.QuickFix, diagnostics: [diagnosticOf(fix.problem, document)], edit },
    ];
  }

  private fileOf(document: OpenDocument): FlowFile {
    requireBearableLength(document.text);
    const file = this.files.get(document) ?? new FlowFile(document.text);
    this.files.set(document, file);
    return file;
  }
}

/** The name decides where there is one to go by, since an editor gives index.js.flow our language too. */
export function isListing({ uri, languageId }: OpenDocument): boolean {
  return /\.flow$/i.test(uri) ? isListingName(uri) : languageId === LISTING_LANGUAGE;
}

function diagnosticOf({ kind, severity, span, message }: Problem, document: OpenDocument): Diagnostic {
  return {
    range: document.rangeOf(span),
    severity: SEVERITIES[severity],
    source: DIAGNOSTIC_SOURCE,
    code: kind,
    message,
  };
}
