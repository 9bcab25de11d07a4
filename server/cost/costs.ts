import ts from "typescript";
import type { Project } from "../effects/project";
import type { FlowGraph, SourceLoop, Step } from "../flow/flow-graph";
import { remember } from "../graph/collections";
import { Memo } from "../index/dependencies";
import { isCached } from "../invariants/candidates";
import { callbackLoopOf } from "../syntax/callbacks";
import { encloses, isAccess, unwrap } from "../syntax/nodes";
import type { Routine } from "../syntax/routines";
import type { Variable } from "../types/variables";
import { valueInLiteral } from "./bounds";
import { Ranges } from "./ranges";
import { ANY_KEY, memberOf, referenceTo } from "./references";
import { type Nest, Repeats } from "./repeats";
import {
  constant,
  degreeOf,
  estimateOfTerm,
  type Factor,
  largestOf,
  type NamedSize,
  type Size,
  type Term,
  UNKNOWN,
} from "./size";
import { WorkEstimator } from "./work";

/** How many calls deep to look for a hidden loop. */
const MAX_CALL_DEPTH = 3;
/** How many of a routine's costliest terms its callers get. Which of them stays costly depends on the arguments. */
const MAX_TERMS = 4;

/** Multiplies the ranges of loops with the work that hides in them. */
export class Costs {
  readonly work: WorkEstimator;
  private readonly ranges: Memo<FlowGraph, Ranges>;
  private readonly results = new Map<string | undefined, Memo<Routine, Size>>();
  private readonly calls: readonly Memo<Routine, readonly Term[]>[];

  constructor(private readonly project: Project) {
    this.ranges = new Memo(project.dependencies);
    this.work = new WorkEstimator(project, this);
    this.calls = Array.from({ length: MAX_CALL_DEPTH + 1 }, () => new Memo(project.dependencies));
  }

  rangesOf(routine: Routine): Ranges {
    return this.rangesIn(this.project.flowOf(routine));
  }

  rangesIn(flow: FlowGraph): Ranges {
    const { project } = this;
    return this.ranges.of(
      flow,
      () => new Ranges(project, new Repeats(project.variables, flow), (other, key) => this.sizeOfResult(other, key)),
    );
  }

  private sizeOfResult(routine: Routine, key?: string): Size {
    const measure = (): Size => {
      const results = this.project
        .flowOf(routine)
        .steps.flatMap((step) =>
          step.kind === "return" && step.from === routine
            ? ts.isReturnStatement(step.node)
              ? (step.node.expression ?? [])
              : step.node
            : [],
        );
      const parts = results.map((result) => (key === undefined ? result : valueInLiteral(unwrap(result), key)));
      const size = largestOf(parts.map((part) => (part ? this.rangesOf(routine).sizeOf(part, []) : UNKNOWN)));
      return size.kind === "constant" && size.atMost > 0 ? size : UNKNOWN;
    };
    return remember(this.results, key, () => new Memo(this.project.dependencies)).of(routine, measure, UNKNOWN);
  }

  /** The costliest term of each loop that is more than linear. A loop statement inside it has a cost of its own. */
  ofLoopsIn(routine: Routine): ReadonlyMap<SourceLoop, Term> {
    const ranges = this.rangesOf(routine);
    const costs = new Map<SourceLoop, Term>();
    const offer = (around: Nest, term: Term): void => {
      const degree = degreeOf(term);
      for (const loop of degree > 1 ? around.toReversed() : []) {
        const known = costs.get(loop);
        if (!known || (degree - degreeOf(known) || estimateOfTerm(term) - estimateOfTerm(known)) > 0)
          costs.set(loop, term);
        if (!loop.callback) return;
      }
    };
    this.eachTerm(ranges, MAX_CALL_DEPTH, offer, true);
    return costs;
  }

  private eachTerm(
    ranges: Ranges,
    depth: number,
    visit: (around: Nest, term: Term, at: ts.Node) => void,
    isInLoopsOnly: boolean,
  ): void {
    const { flow } = ranges.repeats;
    const factorsOf = (loops: Nest): Factor[] =>
      loops.map((loop) => ({ size: ranges.ofLoop(loop), at: loop.node, isHidden: false }));
    for (const { header, node } of flow.sourceLoops) {
      const around = flow.loopNest.loopHeadedBy(header) ? ranges.repeats.loopsAround(header) : [];
      if (around.length > 0 && !isCached(node)) visit(around, factorsOf(around), node);
    }
    for (const step of flow.steps) {
      if (step.block === undefined || !mayHideLoop(step) || (isInLoopsOnly && flow.loopNest.depthOf(step.block) === 0))
        continue;
      if (!isInLoopsOnly && isOnTheSide(step.node, flow.routine)) continue;
      const around = ranges.repeats.loopsAround(step.block);
      const outer = factorsOf(around);
      for (const hidden of this.hiddenIn(ranges, step.node, around, depth))
        visit(around, [...outer, ...hidden], step.node);
    }
  }

  private hiddenIn(ranges: Ranges, node: ts.Node, around: Nest, depth: number): Term[] {
    const { callees } = this.project;
    const loop = callbackLoopOf(node);
    if (isCached(node) || (loop && callees.isLoop(loop))) return [];
    const isCall = ts.isCallExpression(node) || ts.isNewExpression(node);
    const scanned = [...spreadsOf(node), ...(isCall ? [callees.scannedBy(node) ?? []].flat() : [])];
    const terms = scanned.map((list): Term => [{ size: ranges.sizeOf(list, around), at: node, isHidden: true }]);

    const { routines, isOpen } =
      ts.isCallExpression(node) && depth > 0 ? callees.of(node.expression) : { routines: [], isOpen: true };
    if (!isOpen && routines.length === 1 && routines[0] !== ranges.repeats.flow.routine && ts.isCallExpression(node)) {
      const work = this.ofCall(routines[0], depth - 1);
      terms.push(...work.map((term) => this.translate(term, routines[0], node, ranges, around)));
    }
    return terms.map((term) => term.filter(({ size }) => size.kind === "named")).filter((term) => term.length > 0);
  }

  /** Looks `depth` further calls deep. */
  private ofCall(routine: Routine, depth: number): readonly Term[] {
    return this.calls[depth].of(routine, () => {
      const terms = new Map<string, Term>();
      const keep = (_: unknown, term: Term, at: ts.Node): void => {
        const key = term.flatMap(({ size }) => (size.kind === "named" ? size.name : [])).join();
        if (degreeOf(term) > 0 && !terms.has(key) && !isOnTheSide(at, routine)) terms.set(key, term);
      };
      this.eachTerm(this.rangesOf(routine), depth, keep, false);
      return [...terms.values()].sort((a, b) => degreeOf(b) - degreeOf(a)).slice(0, MAX_TERMS);
    });
  }

  /** Puts a callee's term in the caller's names. Children keep theirs, as long as their parent's factor is left. */
  private translate(term: Term, routine: Routine, call: ts.CallExpression, ranges: Ranges, around: Nest): Term {
    const factors: Factor[] = [];
    for (const { size, at } of term) {
      if (size.kind !== "named") continue;
      const translated = size.isChild
        ? { ...size, source: undefined }
        : this.inCaller(size, routine, call, ranges, around);
      if (translated.kind === "named" && (!size.isChild || factors.length > 0))
        factors.push({ size: translated, at, isHidden: true });
    }
    return factors;
  }

  /** A size in a callee's terms, as it is at one call. */
  inCaller(size: NamedSize, routine: Routine, call: ts.CallExpression, ranges: Ranges, around: Nest): Size {
    if (!size.source) return UNKNOWN;
    const { root, keys } = size.source;
    if (root !== "this" && !(root.declaration && encloses(routine, root.declaration))) {
      return around.some(({ node }) => root.declaration && encloses(node, root.declaration))
        ? { ...size, isChild: true }
        : size;
    }
    const isRest =
      root !== "this" && !!root.declaration && ts.isParameter(root.declaration) && !!root.declaration.dotDotDotToken;
    if (isRest && keys.length === 0 && !call.arguments.some(ts.isSpreadElement)) return constant(call.arguments.length);
    const target = unwrap(call.expression);
    const given =
      root === "this" ? (isAccess(target) ? target.expression : undefined) : argumentFor(root, routine, call);
    if (!given) return UNKNOWN;
    if (keys.length === 0) return ranges.sizeOf(given, around);
    const owner = referenceTo(ranges.repeats, given, around);
    return owner ? { ...memberOf(owner, keys), isChild: owner.isChild || keys.includes(ANY_KEY) } : UNKNOWN;
  }
}

function argumentFor({ declaration }: Variable, routine: Routine, call: ts.CallExpression): ts.Expression | undefined {
  if (!declaration || !ts.isParameter(declaration) || declaration.parent !== routine || declaration.dotDotDotToken)
    return undefined;
  const position = declaration.parent.parameters.filter(({ name }) => name.getText() !== "this").indexOf(declaration);
  return call.arguments.slice(0, position + 1).some(ts.isSpreadElement) ? undefined : call.arguments.at(position);
}

/**
 * What a callee does on the side, such as on a first call or an error, would make every call look costly. One of two
 * ways to go, or a way to the result, is not on the side.
 */
export function isOnTheSide(node: ts.Node, routine: Routine): boolean {
  const isBranch = (inner: ts.Node): boolean | "quit" => {
    const { parent } = inner;
    if (inner === routine) return "quit";
    if (ts.isIfStatement(parent)) return parent.expression !== inner && !isMainPath(parent, inner, routine);
    return ts.isCaseOrDefaultClause(parent) || ts.isCatchClause(parent) || ts.isThrowStatement(parent);
  };
  return ts.findAncestor(node, isBranch) !== undefined;
}

function isMainPath({ expression, elseStatement, parent }: ts.IfStatement, branch: ts.Node, routine: Routine): boolean {
  if (!ts.isBlock(parent) || parent.parent !== routine) return false;
  const last = ts.isBlock(branch) ? branch.statements.at(-1) : branch;
  const givesResult = !!last && ts.isReturnStatement(last) && !!last.expression;
  const isPresenceCheck = parent.statements.length === 1 && ts.isIdentifier(expression);
  return givesResult || isPresenceCheck || (!!elseStatement && !ts.isIfStatement(elseStatement));
}

function mayHideLoop({ kind, node }: Step): boolean {
  return kind === "evaluate" && (ts.isCallExpression(node) || ts.isNewExpression(node) || spreadsOf(node).length > 0);
}

export function spreadsOf(node: ts.Node): ts.Expression[] {
  if (ts.isObjectLiteralExpression(node))
    return node.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression);
  const items = ts.isArrayLiteralExpression(node)
    ? node.elements
    : ts.isCallExpression(node) || ts.isNewExpression(node)
      ? node.arguments
      : undefined;
  return items?.filter(ts.isSpreadElement).map(({ expression }) => expression) ?? [];
}
