import type ts from "typescript";
import { ApiPaths } from "../calls/api-paths";
import { Callees } from "../calls/callees";
import { Callers } from "../calls/callers";
import { ClassHierarchy } from "../calls/class-hierarchy";
import { Holders } from "../calls/holders";
import { Implementations } from "../calls/implementations";
import { Members } from "../calls/members";
import { ValueFlow } from "../calls/value-flow";
import { buildFlowGraph } from "../flow/build";
import type { FlowGraph } from "../flow/flow-graph";
import type { GraphCache } from "../flow/graph-cache";
import { Dependencies, Memo } from "../index/dependencies";
import { Directory } from "../index/directory";
import type { Routine } from "../syntax/routines";
import { Bindings } from "../types/bindings";
import { Compilers } from "../types/compilers";
import { Features } from "../types/features";
import { Jsx } from "../types/jsx";
import { namesGivenBy } from "../types/patch-types";
import { Scripts } from "../types/scripts";
import { StructuralBuiltins } from "../types/structural-builtins";
import { TypeText } from "../types/type-text";
import { Types } from "../types/types";
import { Variables } from "../types/variables";
import { Claims } from "./claims";
import { Constants } from "./constants";
import { ExoticObjects } from "./exotic-objects";
import { Summaries } from "./summaries";
import { SummaryCache } from "./summary-cache";
import { Throwing } from "./throwing";
import { Trust } from "./trust";

export type TypedProgram = Pick<ts.Program, "getCompilerOptions" | "getSourceFiles" | "getTypeChecker">;

export interface ProjectOptions {
  readonly summaryCache?: SummaryCache;
  readonly graphs?: GraphCache;
  /** Is called before each question to the checker. It may throw, and the project is then of no further use. */
  readonly giveWay?: () => void;
}

/** What one program means: the door to the type checker. It holds nodes and types, so it goes when the program does. */
export class Project {
  readonly dependencies = new Dependencies();
  /** With the callback loops that the types confirm. */
  readonly flowOf: (routine: Routine) => FlowGraph;
  readonly directory: Directory;
  readonly variables: Variables;
  readonly types: Types;
  readonly features: Features;
  readonly jsx: Jsx;
  readonly apiPaths: ApiPaths;
  readonly constants: Constants;
  readonly structuralBuiltins: StructuralBuiltins;
  readonly implementations: Implementations;
  readonly members: Members;
  readonly callees: Callees;
  readonly callers: Callers;
  readonly claims: Claims;
  readonly compilers: Compilers;
  readonly exoticObjects: ExoticObjects;
  readonly typeText: TypeText;
  readonly summaries: Summaries;
  readonly trust = new Trust(this);
  readonly throwing = new Throwing(this, this.trust);

  constructor(program: TypedProgram, options: ProjectOptions) {
    const { summaryCache = new SummaryCache(), graphs, giveWay = () => undefined } = options;
    const { dependencies } = this;
    const checker = program.getTypeChecker();
    const directory = new Directory(
      program.getSourceFiles(),
      (patch) => namesGivenBy(patch, checker),
      summaryCache,
      dependencies,
    );
    this.directory = directory;
    const flows = new Memo<Routine, FlowGraph>(dependencies);
    const build = graphs ? graphs.of.bind(graphs) : buildFlowGraph;
    this.flowOf = (routine) =>
      flows.of(routine, () => {
        dependencies.add(routine);
        return build(routine, this.callees.isLoop);
      });
    const scripts = new Scripts(program.getSourceFiles(), checker, program.getCompilerOptions(), dependencies);
    this.variables = new Variables(checker, dependencies, scripts, summaryCache.variables);
    this.types = new Types(checker, program.getCompilerOptions(), this.variables, directory, giveWay);
    this.features = new Features(program.getSourceFiles(), this.types, this.variables);
    this.jsx = new Jsx(program.getSourceFiles(), this.types.options);
    this.structuralBuiltins = new StructuralBuiltins(this.types);
    const hierarchy = new ClassHierarchy(directory, checker, this.variables);
    this.implementations = new Implementations(directory, checker, this.types, this.variables, hierarchy);
    this.members = new Members(directory, this.implementations, this.types, this.variables, summaryCache);
    this.summaries = new Summaries(this, summaryCache);
    this.apiPaths = new ApiPaths(checker, this.types, this.variables, dependencies);
    this.callees = new Callees(this.types, this.variables, this.members, this.apiPaths, dependencies);
    const bindings = new Bindings(checker);
    this.callers = new Callers(directory, this.types, this.variables, this.members, hierarchy);
    const holders = new Holders(directory, this.variables, bindings, this.members, this.callers, hierarchy);
    this.compilers = new Compilers(directory, bindings, this.types.options);
    const flow = new ValueFlow(directory, this.types, bindings, holders);
    this.claims = new Claims(flow, this.types, dependencies);
    this.exoticObjects = new ExoticObjects(directory, flow, bindings, this.compilers);
    this.constants = new Constants(this, directory);
    this.typeText = new TypeText(checker, this.types);
  }
}
