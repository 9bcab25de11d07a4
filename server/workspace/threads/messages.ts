// What passes between the workspace and the thread that holds the types.
import type { Payoff } from "../../../shared/payoff";
import type { Status } from "../../../shared/status";
import type { Explanation, Fix, FixScope, RoutineReport, Span, TextEdit } from "../../report/report";
import type { FileDependencies, HoistAll, Source } from "../answers";
import type { Input } from "../files/inputs";
import type { Edit } from "../incremental/edit";

export interface FileReport extends RoutineReport {
  readonly failures: number;
  readonly work: TypedWork;
  readonly dependencies?: FileDependencies;
}

/** What had to be computed for a report. */
export interface TypedWork {
  readonly typedGraphs: number;
  readonly judgements: number;
}

export interface Questions {
  report: { takes: Payoff; gives: FileReport };
  reportAt: { takes: { offset: number | undefined; minPayoff: Payoff }; gives: RoutineReport };
  explain: { takes: number; gives: Explanation | undefined };
  fixesAt: { takes: Span; gives: Fix[] };
  hoistAll: { takes: FixScope; gives: HoistAll };
  groups: { takes: readonly string[]; gives: number[][] };
  editsSince: { takes: readonly Source[]; gives: readonly Edit[] | undefined };
  inputs: { takes: undefined; gives: [Input, string][] };
  newCompileErrors: { takes: string; gives: string[] };
  status: { takes: undefined; gives: Status };
  hasDiskChanged: { takes: undefined; gives: boolean };
}

export type Topic = keyof Questions;

export interface Question<T extends Topic = Topic> {
  readonly topic: T;
  readonly fileName: string;
  /** Absent for an open document, whose text the thread has. */
  readonly text?: string;
  readonly argument: Questions[T]["takes"];
}

export type Notice =
  | { readonly kind: "open"; readonly fileName: string; readonly text: string }
  | { readonly kind: "edit"; readonly fileName: string; readonly edit: TextEdit }
  | { readonly kind: "close"; readonly fileName: string }
  | { readonly kind: "expect"; readonly fileNames: readonly string[] }
  | { readonly kind: "disk"; readonly paths: readonly string[] }
  /** A question about this open file is likely to follow. */
  | { readonly kind: "prepare"; readonly fileName: string }
  /** Drop the projects that have no open file. */
  | { readonly kind: "tidy" };

export type ToWorker = Notice | { readonly kind: "question"; readonly question: Question };

/** Exactly one of these ends each question. */
export type Outcome =
  | { readonly kind: "answer"; readonly value: Questions[Topic]["gives"] }
  | { readonly kind: "interrupted" }
  | { readonly kind: "unavailable"; readonly reason: string };

export type FromWorker =
  | Outcome
  | { readonly kind: "problem" | "log"; readonly message: string }
  | { readonly kind: "loading"; readonly projectName: string }
  | { readonly kind: "loaded" | "diskChanged" };

export interface WorkerData {
  /** One shared cell, which is not 0 when the question in hand should give way. A busy thread reads no messages. */
  readonly interrupt: Int32Array;
  readonly watches: boolean;
  readonly recordsInputs: boolean;
}
