import type { Place } from "../../report/report";
import { moved } from "../outlines/changes";

/** The function that an edit has touched, in the place that it had before. */
export interface Edit extends Place {
  readonly growth: number;
}

/** Where the places are after edits in different files. Undefined if an edit has touched one. */
export function placesAfter(edits: readonly Edit[], places: readonly Place[]): readonly Place[] | undefined {
  const after: Place[] = [];
  for (const place of places) {
    const edit = edits.find(({ fileName }) => fileName === place.fileName);
    if (!edit || place.end <= edit.start) after.push(place);
    else if (place.start >= edit.end) after.push({ ...place, ...moved(place, edit.growth) });
    else return undefined;
  }
  return after;
}
