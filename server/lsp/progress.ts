import type { Session } from "./session";

/** Shows that something is under way, until the result is called. */
export function showProgress(session: Session, title: string, message: string): () => void {
  if (!session.abilities.showsProgress) return () => undefined;
  const started = session.connection.window.createWorkDoneProgress().then((progress) => {
    progress.begin(title, undefined, message);
    return progress;
  });
  session.send(started);
  return () => session.send(started.then((progress) => progress.done()));
}
