import ts from "typescript";
import type { Variable } from "../effects/variables";
import type { Write } from "../flow/definitions";
import type { Extent, Step } from "../flow/flow-graph";
import { thisOwnerOf } from "../flow/routines";
import { encloses } from "../flow/syntax";
import { remember } from "../graph/collections";
import type { Host, Loop } from "./host";
import { boldestOf, checkAgainst, isSealed } from "./interference";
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

  constructor(
    private readonly host: Host,
    private readonly loop: Loop,
  ) {}

  /** `scope` holds the variables that the steps declare for themselves. */
  of(extent: Extent, scope: ts.Node): Verdict {
    const { host } = this;
    const varying = varyingOperandIn(host, extent, scope, this.loop);
    if (varying) return varying;
    const dependencies = new Map<Write, Dependency>();
    const assumptions: Assumption[] = [];
    for (let index = extent.first; index < extent.end; index++) {
      const step = host.flow.steps[index];
      const blocked = step.block === undefined ? undefined : this.checkOperands(step, scope, dependencies, assumptions);
      if (blocked) return blocked;
    }
    const own = ownEffects(host, extent, scope);
    if (own.kind === "blocked") return own;
    const found = {
      kind: "invariant" as const,
      assumptions: [...own.assumptions, ...assumptions, ...this.doubtsAboutTiming(extent)],
      dependencies: [...dependencies.values()],
    };
    if (isSealed(host, extent)) return { ...found, assumptions: boldestOf(found.assumptions) };

    const region = host.regionOf(this.loop);
    const later = region.opaque.has("pause") && host.deferred.find((loop) => holds(loop.extent, extent.first));
    const afterwards = later && checkAgainst(host, host.regionAfter(later), extent, found, "memory");
    if (afterwards && afterwards.kind === "blocked") return afterwards;
    return checkAgainst(host, region, extent, found, "memory and variables");
  }

  /** A method that is only guessed to be a loop may keep its callback for later, when anything may have changed. */
  private doubtsAboutTiming(extent: Extent): Assumption[] {
    const { host, loop } = this;
    const { callees, variables } = host.project;
    const guessed = host
      .loopsAround(host.flow.steps[extent.first])
      .find(
        ({ callback, natural }) =>
          callback && natural.depth >= loop.natural.depth && callees.of(callback.call.expression).isGuess,
      );
    const mayChange = (step: Step): boolean =>
      host.effectsAt(step).some(({ kind }) => kind === "read") ||
      variablesReadAt(host, step).some((variable) => !variables.isConstant(variable));
    const read = guessed && host.stepsIn(extent).find(mayChange)?.node;
    return read ? [{ kind: "leaves alone", cause: "guess", at: guessed.node, read }] : [];
  }

  private checkOperands(
    step: Step,
    scope: ts.Node,
    dependencies: Map<Write, Dependency>,
    assumptions: Assumption[],
  ): Blocked | undefined {
    const { host, loop } = this;
    if (this.belongsToOnePass(step, scope)) return { kind: "blocked", reason: "belongs to one pass", at: step.node };
    for (const variable of variablesReadAt(host, step)) {
      const write = isDeclaredIn(scope, variable) ? undefined : definitionFor(host, variable, step, loop);
      if (!write) continue;
      if (write.kind === "blocked") return write;
      const extent = extentOfValue(host, write);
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

  private belongsToOnePass(step: Step, scope: ts.Node): boolean {
    const { host, loop } = this;
    const { node } = step;
    const isContextual =
      node.kind === ts.SyntaxKind.ThisKeyword ||
      ts.isMetaProperty(node) ||
      (ts.isIdentifier(node) && node.text === "arguments");
    const usesContext = isContextual || (ts.isArrowFunction(node) && /\b(this|arguments)\b/.test(node.getText()));
    const owner = usesContext && thisOwnerOf(node);
    if (owner && !encloses(owner, loop.node) && !encloses(scope, owner)) return true;
    // An enum gets its values without a step that writes it.
    const isEnumOfPass = (variable: Variable): boolean =>
      isDeclaredIn(loop.node, variable) && !!variable.declaration && ts.isEnumDeclaration(variable.declaration);
    if (variablesReadAt(host, step).some(isEnumOfPass)) return true;
    return capturedAt(host, step).some(
      (variable) =>
        isDeclaredIn(loop.node, variable) &&
        !isDeclaredIn(scope, variable) &&
        !host.project.variables.isConstant(variable),
    );
  }
}
