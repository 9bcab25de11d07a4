import type ts from "typescript";
import { buildFlowGraph } from "../flow/build";
import type { FlowGraph } from "../flow/flow-graph";
import type { GraphCache } from "../flow/graph-cache";
import type { Routine } from "../flow/routines";
import { Callees } from "./callees";
import { Directory } from "./directory";
import { Disguises } from "./disguises";
import { Heritage } from "./heritage";
import { Lookups, Memo } from "./lookups";
import { Members } from "./members";
import { Rivals } from "./rivals";
import { Summaries } from "./summaries";
import { Throwing } from "./throwing";
import { Trust } from "./trust";
import { TypeText } from "./type-text";
import { Types } from "./types";
import { Variables } from "./variables";

export type TypedProgram = Pick<ts.Program, "getCompilerOptions" | "getSourceFiles" | "getTypeChecker">;

export interface ProjectOptions {
  readonly heritage?: Heritage;
  readonly graphs?: GraphCache;
  /** Is called before each question to the checker. It may throw, and the project is then of no further use. */
  readonly giveWay?: () => void;
}

/** What one program means: the door to the type checker. It holds nodes and types, so it goes when the program does. */
export class Project {
  readonly lookups = new Lookups();
  /** With the callback loops that the types confirm. */
  readonly flowOf: (routine: Routine) => FlowGraph;
  readonly variables: Variables;
  readonly types: Types;
  readonly disguises: Disguises;
  readonly rivals: Rivals;
  readonly members: Members;
  readonly callees: Callees;
  readonly typeText: TypeText;
  readonly summaries: Summaries;
  readonly trust = new Trust(this);
  readonly throwing = new Throwing(this, this.trust);

  constructor(program: TypedProgram, options: ProjectOptions) {
    const { heritage = new Heritage(), graphs, giveWay = () => undefined } = options;
    const { lookups } = this;
    const checker = program.getTypeChecker();
    const directory = new Directory(program, heritage, lookups);
    const flows = new Memo<Routine, FlowGraph>(lookups);
    const build = graphs ? graphs.of.bind(graphs) : buildFlowGraph;
    this.flowOf = (routine) => flows.of(routine, () => build(routine, this.callees.isLoop));
    this.variables = new Variables(checker, heritage.variables);
    this.types = new Types(checker, program.getCompilerOptions(), this.variables, directory, giveWay);
    this.disguises = new Disguises(this.types);
    this.rivals = new Rivals(directory, checker, this.types, this.variables);
    this.members = new Members(directory, this.rivals, this.types, this.variables, heritage);
    this.summaries = new Summaries(this, heritage);
    this.callees = new Callees(this.types, this.variables, this.members, lookups);
    this.typeText = new TypeText(checker, this.types, lookups);
  }
}
