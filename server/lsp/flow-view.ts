// The requests behind the flow view and the flow listing.
import { setTimeout } from "node:timers/promises";
import { type CancellationToken, ErrorCodes, Position, ResponseError } from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import {
  type GraphQuestion,
  LISTING_REQUEST,
  type ListingAnswer,
  type NoAnswer,
  PICTURE_REQUEST,
  type PictureAnswer,
  type PictureQuestion,
  VIEWS,
} from "../../shared/flow-view";
import { member } from "../../shared/settings";
import { NoGraphError } from "../view/diagram";
import { DrawingThread } from "../view/drawing-thread";
import { type Knowledge, originOfCode, originOfListing } from "../view/origin";
import type { Origin } from "../view/subject";
import { CancelledError, UnavailableError } from "../workspace/answers";
import { spansInOrigin, translatedOrigin } from "../workspace/components/flow-origin";
import type { Workspace } from "../workspace/workspace";
import type { Inquiry } from "./language-support";
import { isListing } from "./listing-support";
import type { Session } from "./session";
import { sourceOf } from "./source-support";

/** Long enough for the types after an edit, so that highlights do not blink, but not for a project to load. */
const WAIT_FOR_TYPES_MS = 500;

const NOT_ANALYZED =
  "Loop Insight has no graph of this file. It is switched off, excluded or of another language, or the log says why.";

export function serveFlowView(session: Session, workspace: Workspace): void {
  const drawing = new DrawingThread();

  session.connection.onRequest(PICTURE_REQUEST, (question: PictureQuestion, token: CancellationToken) =>
    answer(session, question, token, async (inquiry): Promise<PictureAnswer> => {
      const { view, selected, waitsForTypes } = question;
      if (!VIEWS.includes(view)) throw new NoGraphError(`The view must be one of ${VIEWS.join(", ")}.`);
      const { document, signal } = inquiry;
      const { origin, lacksTypes } = await originAt(workspace, inquiry, question.position, waitsForTypes);
      const { spans, ...picture } = await drawing.picture(translatedOrigin(origin), view, selected, signal);
      const ranges = Object.fromEntries(spansInOrigin(origin, spans).map(([id, span]) => [id, document.rangeOf(span)]));
      return { ...picture, ranges, lacksTypes, version: document.version };
    }),
  );

  session.connection.onRequest(LISTING_REQUEST, (question: GraphQuestion, token: CancellationToken) =>
    answer(session, question, token, async (inquiry): Promise<ListingAnswer> => {
      const { origin } = await originAt(workspace, inquiry, question.position, true);
      return { listing: await drawing.print(translatedOrigin(origin), "flow") };
    }),
  );
}

async function answer<T>(
  session: Session,
  question: unknown,
  token: CancellationToken,
  answerer: (inquiry: Inquiry) => Promise<T>,
): Promise<T | NoAnswer> {
  const uri = member(question, "uri");
  if (typeof uri !== "string" || !Position.is(member(question, "position"))) {
    throw new ResponseError(ErrorCodes.InvalidParams, "The request takes a uri and a position.");
  }
  const result = await session.answer<T | NoAnswer>(uri, token, (inquiry) =>
    answerer(inquiry).catch((error: unknown) => {
      if (error instanceof NoGraphError) return { message: error.message };
      throw inquiry.signal?.aborted ? new CancelledError() : error;
    }),
  );
  return result ?? { message: NOT_ANALYZED };
}

async function originAt(
  workspace: Workspace,
  { document, settings, signal }: Inquiry,
  position: Position,
  waitsForTypes = false,
): Promise<{ origin: Origin; lacksTypes: boolean }> {
  const offset = document.offsetAt(position);
  if (isListing(document)) {
    return { origin: originOfListing(URI.parse(document.uri).path, document.text, offset), lacksTypes: false };
  }
  const source = sourceOf(document);
  const untyped: Knowledge = { loops: workspace.loops(source), findings: [] };
  const typed = workspace.reportAt(source, offset, settings.minPayoff, { signal }).catch((error: unknown) => {
    // The graph is worth seeing even when the type checker has failed.
    if (error instanceof UnavailableError) return untyped;
    throw error;
  });
  const known = await (waitsForTypes ? typed : Promise.race([typed, setTimeout(WAIT_FOR_TYPES_MS, undefined)]));
  return { origin: originOfCode(source.fileName, source.text, offset, known ?? untyped), lacksTypes: !known };
}
