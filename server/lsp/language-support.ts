import type { CodeAction, CodeActionParams, CodeLens, Diagnostic, Position, Range } from "vscode-languageserver/node";
import type { Policy } from "../../shared/policy";
import type { Settings } from "../../shared/settings";
import type { Status } from "../../shared/status";
import type { Section } from "../report/report";
import type { OpenDocument } from "./open-document";

/** A question about a document that the settings have not switched off. */
export interface Inquiry {
  readonly document: OpenDocument;
  readonly settings: Settings & Policy;
  readonly signal?: AbortSignal;
}

export interface HoverContent {
  readonly range: Range;
  readonly sections: readonly Section[];
}

type Awaitable<T> = T | Promise<T>;

/**
 * The features for one kind of document. The server around them looks after settings, stale answers, errors, the two
 * ways of sending diagnostics, and clients that lack Markdown or code action literals.
 */
export interface LanguageSupport {
  accepts(document: OpenDocument): boolean;
  /** The document has been opened or changed. */
  update?(document: OpenDocument): void;
  close?(document: OpenDocument): void;
  /** Must not wait for anything. It is asked again after `diagnostics`, and the client is told if the lenses differ. */
  lenses(inquiry: Inquiry): CodeLens[];
  diagnostics(inquiry: Inquiry): Awaitable<Diagnostic[]>;
  /** Absent if the language has no types. */
  status?(inquiry: Inquiry): Promise<Status>;
  hover(inquiry: Inquiry, position: Position): Awaitable<HoverContent | undefined>;
  /** Kinds that were not asked for are taken out afterwards. */
  actions(inquiry: Inquiry, params: CodeActionParams): Awaitable<CodeAction[]>;
}
