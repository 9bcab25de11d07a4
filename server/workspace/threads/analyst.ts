import { applyEdits } from "../../edits/text-edit";
import { loopsByRoutineIn } from "../../flow/loops";
import { analyzedRoutineOf } from "../../syntax/callbacks";
import type { Span } from "../../syntax/nodes";
import { routineToShow } from "../../view/routine-choice";
import { CancelledError, UnavailableError } from "../answers";
import { answerInSource } from "../components/answers";
import { nearestOffsetInCode, spanInCode } from "../components/translation";
import { type Inputs, recordInputs } from "../files/inputs";
import { describeError, isStackOverflow, requireBearableLoops, TOO_DEEP } from "../limits";
import { compileErrorsOf, errorsAddedTo } from "../projects/compile-errors";
import { Disk } from "../projects/disk";
import { hoistAll } from "../projects/hoist-all";
import type { Analysis } from "../projects/project";
import { Projects } from "../projects/projects";
import { typeStatusOf } from "../projects/type-status";
import { Garbage } from "./garbage";
import type { FromWorker, Notice, Outcome, Question, Questions, Topic, ToWorker, WorkerData } from "./messages";

type Answerers = {
  [T in Topic]: (fileName: string, argument: Questions[T]["takes"], isOpen: boolean) => Questions[T]["gives"];
};

/** Long enough for the next question to come first, if one is waiting. */
const IDLE_MS = 5;

/** Answers the workspace's questions, in the thread that holds the types. */
export class Analyst {
  private readonly inputs: Inputs | undefined;
  private readonly disk: Disk;
  private readonly projects: Projects;
  private readonly garbage = new Garbage();
  private readonly idle = setTimeout(() => this.garbage.collectYoung(), IDLE_MS).unref();

  constructor(
    private readonly data: WorkerData,
    private readonly send: (message: FromWorker) => void,
  ) {
    this.inputs = data.recordsInputs ? recordInputs() : undefined;
    const onChange = (): void => send({ kind: "diskChanged" });
    this.disk = new Disk(data.watches ? { onChange, onLog: (message) => send({ kind: "log", message }) } : undefined);
    this.projects = new Projects(this.disk, {
      send: (message) => {
        if (message.kind === "loading" || message.kind === "loaded")
          this.garbage.setLoading(message.kind === "loading");
        send(message);
      },
      giveWay: () => this.giveWay(),
    });
  }

  receive(message: ToWorker): void {
    if (message.kind !== "question") return this.take(message);
    this.send(this.outcomeOf(message.question));
    this.idle.refresh();
  }

  private take(notice: Notice): void {
    const { disk, projects } = this;
    switch (notice.kind) {
      case "open":
        return disk.setBuffer(notice.fileName, notice.text);
      case "edit":
        return disk.setBuffer(notice.fileName, applyEdits(disk.bufferOf(notice.fileName) ?? "", [notice.edit]));
      case "close":
        return disk.setBuffer(notice.fileName, undefined);
      case "expect":
        return projects.expect(notice.fileNames);
      case "disk":
        return disk.recheck(notice.paths);
      case "prepare":
        return this.prepare(notice.fileName);
      case "tidy":
        if (projects.tidy()) this.garbage.collectAll();
    }
  }

  private prepare(fileName: string): void {
    try {
      this.projects.analysisOf(fileName);
    } catch (error) {
      // The question will fail in the same way, and report it.
      if (!(error instanceof UnavailableError)) this.projects.forget(fileName);
    }
  }

  private outcomeOf<T extends Topic>({ topic, fileName, text, argument }: Question<T>): Outcome {
    try {
      this.giveWay();
      const answer = (): Questions[T]["gives"] =>
        answerInSource(
          this.answerers[topic](fileName, argument, text === undefined),
          fileName,
          this.projects.translations,
        );
      return { kind: "answer", value: text === undefined ? answer() : this.disk.withText(fileName, text, answer) };
    } catch (error) {
      if (error instanceof CancelledError) return { kind: "interrupted" };
      if (error instanceof UnavailableError) return { kind: "unavailable", reason: error.message };
      // The compiler may have been stopped halfway through a change to its own state.
      this.projects.forget(fileName);
      if (isStackOverflow(error)) return { kind: "unavailable", reason: TOO_DEEP };
      this.send({ kind: "log", message: `The analysis of ${fileName} failed: ${describeError(error)}` });
      return { kind: "unavailable", reason: "its analysis failed" };
    }
  }

  private readonly answerers: Answerers = {
    report: (fileName, minPayoff, isOpen) => {
      const analysis = this.analysisOf(fileName);
      return isOpen ? analysis.report(minPayoff) : analysis.reportOnce(minPayoff);
    },
    reportAt: (fileName, { offset, minPayoff }) => {
      const analysis = this.analysisOf(fileName);
      const translation = this.projects.translations.of(fileName);
      const place = translation && offset !== undefined ? nearestOffsetInCode(translation, offset) : offset;
      return analysis.reportOn(analyzedRoutineOf(routineToShow(analysis.file, place)), minPayoff);
    },
    explain: (fileName, offset) =>
      this.analysisOf(fileName).explain(this.inCode(fileName, { start: offset, end: offset }).start),
    fixesAt: (fileName, span) => this.analysisOf(fileName).fixesAt(this.inCode(fileName, span)),
    hoistAll: (fileName, scope) =>
      hoistAll(this.disk.readFile(fileName) ?? "", (text, round) =>
        // The first round moves the offsets of the hot reports.
        this.disk.withText(fileName, text, () =>
          this.analysisOf(fileName).hoistRound(round > 0 ? { ...scope, hot: [] } : scope),
        ),
      ),
    groups: (_, fileNames) => this.projects.groupsOf(fileNames),
    editsSince: (fileName, earlier) => {
      const programBefore = earlier.reduce(
        (ask, { fileName: edited, text }) =>
          () =>
            this.disk.withText(edited, text, ask),
        () => this.analysisOf(fileName).program,
      )();
      const { program, lastEdits } = this.analysisOf(fileName);
      return program === programBefore ? [] : lastEdits;
    },
    inputs: () => [...(this.inputs ?? [])],
    newCompileErrors: (fileName, edited) => {
      const errors = (): ReturnType<typeof compileErrorsOf> => compileErrorsOf(this.analysisOf(fileName));
      const after = this.disk.withText(fileName, edited, errors);
      return after.length > 0 ? errorsAddedTo(errors(), after) : [];
    },
    status: (fileName) => typeStatusOf(fileName, this.analysisOf(fileName).program, this.disk),
    hasDiskChanged: () => this.disk.poll(),
  };

  private inCode(fileName: string, span: Span): Span {
    const translation = this.projects.translations.of(fileName);
    return translation ? spanInCode(translation, span) : span;
  }

  private analysisOf(fileName: string): Analysis {
    const analysis = this.projects.analysisOf(fileName);
    requireBearableLoops(loopsByRoutineIn(analysis.file).values());
    this.giveWay();
    return analysis;
  }

  /** What has been worked out so far stays in the caches, so a question that is asked again goes on from here. */
  private giveWay(): void {
    if (Atomics.load(this.data.interrupt, 0) !== 0) throw new CancelledError();
  }
}
