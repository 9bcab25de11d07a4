import ts from "typescript";
import type { Write } from "../flow/definitions";
import type { Extent, Step } from "../flow/flow-graph";
import { remember } from "../graph/collections";
import { encloses } from "../syntax/nodes";
import { thisOwnerOf } from "../syntax/routines";
import type { Variable } from "../types/variables";
import type { AnalyzedFunction, Loop } from "./analyzed-function";
import { checkExternalReads } from "./external";
import { boldestOf, checkAgainst, isSealed, isSelfContained } from "./interference";
import {
  assigned,
  capturedAt,
  definitionFor,
  extentOfValue,
  isDeclaredIn,
  scopeOfValue,
  variablesReadAt,
  varyingOperandIn,
} from "./operands";
import { ownEffects } from "./own-effects";
import { type Assumption, type Blocked, type Dependency, holds, type Verdict } from "./verdict";

/** A longer chain of definitions is taken to vary, which also keeps the recursion here shallow. */
const MAX_CHAIN = 32;

/** Tells which computations give equal results on every pass of one loop. Whether they may be shared is another matter. */
export class Invariance {
  private readonly ofDefinitions = new Map<Write, Verdict>();
  private readonly inProgress = new Set<Write>();
  private supported: boolean | undefined;

  constructor(
    private readonly fn: AnalyzedFunction,
    private readonly loop: Loop,
  ) {}

  /** `scope` holds the variables that the steps declare for themselves. */
  of(extent: Extent, scope: ts.Node): Verdict {
    const { fn } = this;
    const varying = varyingOperandIn(fn, extent, scope, this.loop);
    if (varying) return varying;
    const dependencies = new Map<Write, Dependency>();
    const assumptions: Assumption[] = [];
    for (let index = extent.first; index < extent.end; index++) {
      const step = fn.flow.steps[index];
      const blocked = step.block === undefined ? undefined : this.checkOperands(step, scope, dependencies, assumptions);
      if (blocked) return blocked;
    }
    const own = ownEffects(fn, extent, scope);
    if (own.kind === "blocked") return own;
    const external = checkExternalReads(fn, this.loop, extent);
    if (!Array.isArray(external)) return external;
    const found = {
      kind: "invariant" as const,
      assumptions: [...external, ...own.assumptions, ...assumptions, ...this.doubtsAboutTiming(extent)],
      dependencies: [...dependencies.values()],
    };
    if (isSealed(fn, extent) || (isSelfContained(fn, extent) && this.isSupported()))
      return { ...found, assumptions: boldestOf(found.assumptions) };

    const modSet = fn.modSetOf(this.loop);
    const later = modSet.opaque.has("pause") && fn.deferred.find((loop) => holds(loop.extent, extent.first));
    const afterwards = later && checkAgainst(fn, fn.modSetAfter(later), extent, found, "memory");
    if (afterwards && afterwards.kind === "blocked") return afterwards;
    return checkAgainst(fn, modSet, extent, found, "memory and variables");
  }

  private isSupported(): boolean {
    return (this.supported ??= !this.fn.stepsIn(this.loop.extent).some(this.fn.facts.isUnsupported));
  }

  /** A method that is only guessed to be a loop may keep its callback for later, when anything may have changed. */
  private doubtsAboutTiming(extent: Extent): Assumption[] {
    const { fn, loop } = this;
    const { callees, variables } = fn.project;
    const guessed = fn
      .loopsAround(fn.flow.steps[extent.first])
      .find(
        ({ callback, natural }) =>
          callback && natural.depth >= loop.natural.depth && callees.of(callback.call.expression).isGuess,
      );
    const mayChange = (step: Step): boolean =>
      fn.effectsAt(step).some(({ kind }) => kind === "read") ||
      variablesReadAt(fn, step).some((variable) => !variables.isConstant(variable));
    const read = guessed && fn.stepsIn(extent).find(mayChange)?.node;
    return read ? [{ kind: "leaves alone", cause: "guess", at: guessed.node, read }] : [];
  }

  private checkOperands(
    step: Step,
    scope: ts.Node,
    dependencies: Map<Write, Dependency>,
    assumptions: Assumption[],
  ): Blocked | undefined {
    const { fn, loop } = this;
    if (this.belongsToOnePass(step, scope)) return { kind: "blocked", reason: "belongs to one pass", at: step.node };
    for (const variable of variablesReadAt(fn, step)) {
      const write = isDeclaredIn(scope, variable) ? undefined : definitionFor(fn, variable, step, loop);
      if (!write) continue;
      if (write.kind === "blocked") return write;
      const extent = extentOfValue(fn, write);
      const verdict = extent && this.ofDefinition(write, extent);
      if (!extent || verdict?.kind !== "invariant") return assigned(variable, write.node);
      for (const dependency of verdict.dependencies) dependencies.set(dependency.write, dependency);
      dependencies.set(write, { write, variable, extent });
      if (dependencies.size > MAX_CHAIN) return assigned(variable, write.node);
      assumptions.push(...verdict.assumptions);
    }
    return undefined;
  }

  private ofDefinition(write: Write, extent: Extent): Verdict | undefined {
    if (this.inProgress.has(write) || this.inProgress.size > MAX_CHAIN * 8) return undefined;
    return remember(this.ofDefinitions, write, () => {
      this.inProgress.add(write);
      const verdict = this.of(extent, scopeOfValue(write));
      this.inProgress.delete(write);
      return verdict;
    });
  }

  /** Whether the `this` and the `arguments` of `owner` are the same on every pass. */
  private keepsContextOf(owner: ts.Node): boolean {
    const { node, calls } = this.loop;
    if (!calls) return encloses(owner, node);
    return calls.fixed.has(this.fn.routine) || (owner !== this.fn.routine && !ts.isPropertyDeclaration(owner));
  }

  private belongsToOnePass(step: Step, scope: ts.Node): boolean {
    const { fn, loop } = this;
    const { node } = step;
    const isContextual =
      node.kind === ts.SyntaxKind.ThisKeyword ||
      node.kind === ts.SyntaxKind.SuperKeyword ||
      ts.isMetaProperty(node) ||
      (ts.isIdentifier(node) && node.text === "arguments");
    const usesContext = isContextual || (ts.isArrowFunction(node) && /\b(this|arguments)\b/.test(node.getText()));
    const owner = usesContext && thisOwnerOf(node);
    if (owner && !encloses(scope, owner) && !this.keepsContextOf(owner)) return true;
    // An enum gets its values without a step that writes it.
    const isEnumOfPass = (variable: Variable): boolean =>
      isDeclaredIn(loop.node, variable) && !!variable.declaration && ts.isEnumDeclaration(variable.declaration);
    if (variablesReadAt(fn, step).some(isEnumOfPass)) return true;
    return capturedAt(fn, step).some(
      (variable) =>
        isDeclaredIn(loop.node, variable) &&
        !isDeclaredIn(scope, variable) &&
        !fn.project.variables.isConstant(variable),
    );
  }
}
