import type ts from "typescript";
import type { Project } from "../effects/project";
import { append, remember } from "../graph/collections";
import { isDeclaredIn } from "../invariants/operands";
import type { Substitution } from "../invariants/substitutions";
import { type Change, changeFor, type Plan } from "../rules/invariant/edit";
import { analyzedRoutineOf } from "../syntax/callbacks";
import { namesIn } from "../syntax/names";
import { encloses, type Span, spanOf } from "../syntax/nodes";
import { routineAround } from "../syntax/routines";
import { chooseName } from "./names";
import { Preamble } from "./preamble";
import { spanWithGuard } from "./semicolons";
import { joinEdits, type TextEdit } from "./text-edit";

export interface Rewrite {
  /** The plans that were carried out. */
  readonly changes: ReadonlyMap<Plan, Change>;
  readonly edits: readonly TextEdit[];
}

/** Writes plans for one file. One is left out if it cannot be written, or meets an earlier one. */
export function rewrite(project: Project, plans: readonly Plan[]): Rewrite {
  const preambles = new Map<ts.Node, Preamble>();
  const byAnchor = new Map<Preamble, Change[]>();
  const changes = new Map<Plan, Change>();
  const bracedAnchors: ts.Node[] = [];
  const claims: Span[] = [];
  const newNames = new Map<string, ts.Node[]>();

  for (const plan of plans) {
    const { node } = plan.anchor;
    const preamble = remember(preambles, node, () => new Preamble(node));
    const isInOtherBraces =
      bracedAnchors.some((other) => other !== node && encloses(other, node)) ||
      (preamble.needsBraces &&
        [...changes.keys()].some(({ anchor }) => anchor.node !== node && encloses(node, anchor.node)));
    const wanted = claimsOf(plan);
    if (isInOtherBraces || wanted.some((a) => claims.some((b) => a.start < b.end && b.start < a.end))) continue;

    const scope = analyzedRoutineOf(routineAround(node));
    const isTaken = (name: string): boolean =>
      (newNames.get(name) ?? []).some((other) => encloses(other, scope) || encloses(scope, other)) ||
      namesIn(scope).has(name) ||
      project.variables.isInScope(name, node);
    const twin =
      plan.kind === "includes-to-set"
        ? [...changes].find(([other]) => isSameSet(project, plan, other))?.[1]
        : undefined;
    const newName = (suggestions: readonly string[]): string => twin?.name ?? chooseName(suggestions, isTaken);
    const written = changeFor(plan, { project, preamble, newName });
    if (!written) continue;
    const change = twin ? { ...written, lines: [] } : written;
    append(newNames, change.name, scope);
    claims.push(...wanted);
    changes.set(plan, change);
    append(byAnchor, preamble, change);
    if (preamble.needsBraces) bracedAnchors.push(node);
  }

  const inner = [...changes.values()].flatMap(({ edits }) => edits);
  const isUntouched = ({ start }: Span): boolean => !inner.some((edit) => edit.start <= start && start < edit.end);
  const edits = [
    ...[...byAnchor.keys()].flatMap((preamble) => preamble.shift().filter(isUntouched)),
    ...[...byAnchor].flatMap(([preamble, its]) => preamble.open(its.flatMap(({ lines }) => lines))),
    ...inner,
    ...[...byAnchor.keys()].flatMap((preamble) => preamble.close()),
  ];
  return { changes, edits: joinEdits(edits) };
}

/** Whether two searches are of one constant from outside one loop, so that one Set serves both. */
function isSameSet({ variables }: Project, a: Substitution, b: Plan): boolean {
  if (b.kind !== a.kind || b.loop !== a.loop || b.isLazy !== a.isLazy) return false;
  const [list, other] = [a, b].map(({ node }) => variables.namedBy(node.expression.expression));
  return !!list && list === other && variables.isConstant(list) && !isDeclaredIn(a.anchor.node, list);
}

/** The text that a plan changes or moves. An anchor claims no room, but must not lie in what another plan claims. */
function claimsOf(plan: Plan): Span[] {
  const start = plan.anchor.node.getStart();
  return [{ start, end: start }, ...changedSpansOf(plan)];
}

function changedSpansOf(plan: Plan): Span[] {
  if (plan.kind !== "hoist") return [plan.isLazy ? spanWithGuard(plan.node) : spanOf(plan.node)];
  const { form, occurrences } = plan;
  return form.kind === "lazy" ? occurrences.map(spanWithGuard) : [...occurrences, ...form.moved].map(spanOf);
}
