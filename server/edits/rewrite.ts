import type ts from "typescript";
import type { Project } from "../effects/project";
import { append, remember } from "../graph/collections";
import { analyzedRoutineOf } from "../syntax/callbacks";
import { namesIn } from "../syntax/names";
import { encloses, type Span } from "../syntax/nodes";
import { routineAround } from "../syntax/routines";
import type { Change, Draft } from "./draft";
import { fenceInCode } from "./editability";
import { type Fence, fenceAgainst } from "./fences";
import { chooseName } from "./names";
import { Preamble } from "./preamble";
import { joinEdits, type TextEdit } from "./text-edit";

export interface Rewrite {
  /** The drafts that were written. */
  readonly changes: ReadonlyMap<Draft, Change>;
  readonly edits: readonly TextEdit[];
  /** The drafts that a fence has stopped. */
  readonly stopped: ReadonlyMap<Draft, Fence>;
}

/** Writes drafts for one file. One is left out if it cannot be written, or meets an earlier one. */
export function rewrite(project: Project, drafts: readonly Draft[]): Rewrite {
  const preambles = new Map<ts.Node, Preamble>();
  const byAnchor = new Map<Preamble, Change[]>();
  const changes = new Map<Draft, Change>();
  const stopped = new Map<Draft, Fence>();
  const namesOf = new Map<Draft, readonly string[]>();
  const bracedAnchors: ts.Node[] = [];
  const claims: Span[] = [];
  const newNames = new Map<string, ts.Node[]>();

  for (const draft of drafts) {
    const node = draft.anchor;
    const preamble = remember(preambles, node, () => new Preamble(node));
    const isInOtherBraces =
      bracedAnchors.some((other) => other !== node && encloses(other, node)) ||
      (preamble.needsBraces && [...changes.keys()].some(({ anchor }) => anchor !== node && encloses(node, anchor)));
    // An anchor claims no room, but must not lie in what another draft claims.
    const wanted = [{ start: node.getStart(), end: node.getStart() }, ...draft.claims];
    if (isInOtherBraces || wanted.some((a) => claims.some((b) => a.start < b.end && b.start < a.end))) continue;

    const scope = analyzedRoutineOf(routineAround(node));
    const names: string[] = [];
    const isTaken = (name: string): boolean =>
      names.includes(name) ||
      (newNames.get(name) ?? []).some((other) => encloses(other, scope) || encloses(scope, other)) ||
      namesIn(scope).has(name) ||
      project.variables.isInScope(name, node);
    const shared = [...namesOf].find(([other]) => sharesDeclarations(draft, other))?.[1];
    const newName = (suggestions: readonly string[]): string => {
      names.push(shared?.at(names.length) ?? chooseName(suggestions, isTaken));
      return names[names.length - 1];
    };
    const written = draft.write({ project, preamble, newName });
    if (!written) continue;
    if (written.edits.some(({ text }) => text.includes("??=")) && !project.features.has("??=", node)) continue;
    const spans = [...draft.claims, ...written.edits, ...(written.lines.length > 0 ? [wanted[0]] : [])];
    const fence = fenceAgainst(node.getSourceFile(), spans) ?? fenceInCode(project, node, preamble, written);
    if (fence) {
      stopped.set(draft, fence);
      continue;
    }

    const change = shared ? { ...written, lines: [] } : written;
    for (const name of names) append(newNames, name, scope);
    claims.push(...wanted);
    changes.set(draft, change);
    if (draft.sharingKey) namesOf.set(draft, names);
    if (change.lines.length === 0) continue;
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
  return { changes, edits: joinEdits(edits), stopped };
}

function sharesDeclarations({ anchor, sharingKey: key }: Draft, other: Draft): boolean {
  return (
    anchor === other.anchor &&
    key?.length === other.sharingKey?.length &&
    !!key?.every((part, index) => part === other.sharingKey?.[index])
  );
}
