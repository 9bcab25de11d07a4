import { resolve } from "node:path";
import { Profile } from "../workspace/profiles/profile";
import { printProblem } from "./terminal";

/** Loads the profiles of `--profile`, for the code in the working directory and in `paths`, and says what they cover. */
export function loadProfiles(profiles: readonly string[] | undefined, paths: readonly string[]): Profile | undefined {
  if (!profiles?.length) return undefined;
  const profile = new Profile(
    profiles,
    [".", ...paths].map((path) => resolve(path)),
  );
  profile.notes.forEach((note, index) => printProblem(index === 0 ? "note" : "warning", note));
  return profile;
}
