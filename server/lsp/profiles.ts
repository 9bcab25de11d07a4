import { ErrorCodes, ResponseError } from "vscode-languageserver/node";
import { PROFILE_REQUEST, type ProfileAnswer } from "../../shared/cpu-share";
import { member } from "../../shared/settings";
import { UnavailableError } from "../workspace/answers";
import { Profile } from "../workspace/profiles/profile";
import type { Workspace } from "../workspace/workspace";
import type { Refresher } from "./refresher";
import type { Session } from "./session";

/** A profile that is refused leaves the earlier one in place. */
export function serveProfiles(session: Session, refresher: Refresher, workspace: Workspace): void {
  session.connection.onRequest(PROFILE_REQUEST, (question: unknown): ProfileAnswer => {
    const [paths, roots] = ["paths", "roots"].map((name) => {
      const list = member(question, name);
      if (Array.isArray(list) && list.every((path) => typeof path === "string")) return list;
      throw new ResponseError(ErrorCodes.InvalidParams, `The request takes a list of ${name}.`);
    });
    try {
      workspace.profile = paths.length > 0 ? new Profile(paths, roots) : undefined;
    } catch (error) {
      if (!(error instanceof UnavailableError)) throw error;
      return { isLoaded: false, message: `The profile was not loaded: ${error.message}.` };
    }
    refresher.changed();
    return { isLoaded: paths.length > 0, message: workspace.profile?.notes.join(" ") ?? "" };
  });
}
