import type ts from "typescript";
import type { Payoff } from "../../shared/payoff";
import type { Field } from "../models/fields";
import type { Variable } from "../types/variables";
import type { Value } from "./abstract-objects";

/** Something that a step does besides giving a value. `Objects` is how the objects that it concerns are named. */
export type Effect<Objects = Value> = Deed<Objects> & {
  /** Where it happens, which may be in a function that the step calls. */
  readonly at: ts.Node;
};

export type Deed<Objects = Value> =
  | { readonly kind: "read"; readonly objects: Objects; readonly field: Field }
  | { readonly kind: "write"; readonly objects: Objects; readonly field: Field }
  /** Something now depends on which objects these are. Unless they are only compared, that goes for their parts too. */
  | { readonly kind: "identify"; readonly objects: Objects; readonly how: IdentityUse }
  /** Of a called function. The routine's own uses of variables are steps of its flow graph. */
  | { readonly kind: "read variable"; readonly variable: Variable }
  | { readonly kind: "write variable"; readonly variable: Variable; readonly objects: Objects }
  /** Runs code that we cannot see. It may read and write all that has escaped. */
  | { readonly kind: "opaque"; readonly cause: OpaqueCause }
  /** Only in summaries, since the caller may know what it passed. */
  | { readonly kind: "call parameter"; readonly index: number; readonly inputs: readonly Objects[] }
  /** Can be seen from outside, but changes no value of the program. */
  | { readonly kind: "output" }
  | ExternalUse
  /** Gives another result each time. */
  | { readonly kind: "varies" }
  | { readonly kind: "work"; readonly payoff: Payoff };

/** Of what lies outside the program. `ending` is the text that a file's path is known to end in. */
export interface ExternalUse {
  readonly kind: "external";
  readonly resource: "file" | "document";
  readonly access: "read" | "write";
  readonly ending: string;
}

export type IdentityUse = "stored" | "returned" | "passed on" | "compared";

export type OpaqueCause =
  | "call"
  /** `await` and `yield` let other code run. */
  | "pause"
  /** A value of unknown type may have a `valueOf` or `toString` of its own. */
  | "coercion"
  /** A property of a value of unknown type may be an accessor. */
  | "accessor"
  | "iteration"
  /** A method of a value of unknown type is taken for the built-in of its name. */
  | "guess"
  /** A property that the host environment may compute, as the DOM does. */
  | "host"
  /** A store into an exotic object may run a setter, a watcher or a reaction. */
  | "reaction"
  /** A Proxy's handler. */
  | "trap"
  /** What the analysis has no model of. No assumption covers it. */
  | "unsupported";
