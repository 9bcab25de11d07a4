import type { CodeIndex } from "./project-index";
import type { Patch } from "./patches";

/** A list of the index, what a patch gives, the text of a patch that was found, or a name in a type that was written. */
type Subject = keyof CodeIndex | Patch["gives"] | "patch" | "written type";

/** What analyses have searched the project for. Code that has none of it matters only to those who name that code. */
export class Lookups {
  private readonly keys = new Set<string>();

  note(subject: Subject, name: string): void {
    this.keys.add(`${subject} ${name}`);
  }

  has(subject: Subject, name: string): boolean {
    return this.keys.has(`${subject} ${name}`);
  }
}
