import type { Place } from "../../report/report";
import { moved } from "../outlines/changes";

/** The function that an edit has touched, in the place that it had before. */
export interface Edit extends Place {
  readonly growth: number;
  /** Those that it uses now, and did not before. */
  readonly newNames: readonly string[];
}

/** A result's dependencies as plain data. */
export interface PlacedDependencies {
  /** The code that it has read. */
  readonly places: readonly Place[];
  /** Those whose references it has listed. */
  readonly names: readonly string[];
}

/** The same dependencies after edits in different files. Undefined if an edit has touched one. */
export function dependenciesAfter<T extends PlacedDependencies>(edits: readonly Edit[], before: T): T | undefined {
  if (edits.some(({ newNames }) => newNames.some((name) => before.names.includes(name)))) return undefined;
  const places: Place[] = [];
  for (const place of before.places) {
    const edit = edits.find(({ fileName }) => fileName === place.fileName);
    if (!edit || place.end <= edit.start) places.push(place);
    else if (place.start >= edit.end) places.push({ ...place, ...moved(place, edit.growth) });
    else return undefined;
  }
  return { ...before, places };
}
