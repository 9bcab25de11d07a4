// Puts questions and answers in terms that hold nothing of their program.
import ts from "typescript";
import { encloses } from "../syntax/nodes";
import type { Routine } from "../syntax/routines";
import type { Variable } from "../types/variables";
import { digestOf, headOf, outlineOf, startOf } from "./node-text";
import { type Address, Register } from "./register";

/** An argument as JSON. A list of numbers is an address; `null` stands for `undefined`. */
export type Written =
  string | number | boolean | null | Address | { list: Written[] } | { fields: [string, Written][] };

/** What `read` gives for an address that leads nowhere. */
export class Missing extends Error {}

/** These fields tell where an answer comes from. A hover shows that, and no report depends on it. */
const PROVENANCE = new Set(["at", "consulted", "grounds"]);

export class Notation {
  /** The routines whose bodies are behind the answers so far. */
  readonly consulted = new Set<Routine>();
  private readonly register = new Register();
  private readonly outlined = new Set<ts.Node>();
  private readonly start: number;

  constructor(private readonly host: Routine) {
    this.register.meet(host);
    this.start = startOf(host);
  }

  write(argument: unknown): Written {
    if (typeof argument !== "object" || !argument) return (argument ?? null) as Written;
    if (Array.isArray(argument)) return { list: argument.map((item) => this.write(item)) };
    if (isNode(argument)) return this.register.addressOf(argument);
    if (this.register.has(argument)) return [this.register.numberOf(argument)];
    if (isType(argument) || isVariable(argument)) throw new Error("No answer has led to this type or variable.");
    return { fields: Object.entries(argument).map(([key, value]) => [key, this.write(value)]) };
  }

  read(written: Written): unknown {
    if (typeof written !== "object" || !written) return written ?? undefined;
    if ("list" in written) return written.list.map((item) => this.read(item));
    if ("fields" in written) return Object.fromEntries(written.fields.map(([key, value]) => [key, this.read(value)]));
    const thing = this.register.find(written);
    if (!thing) throw new Missing();
    return thing;
  }

  /** Differs between two answers if a judgement could tell them apart. */
  digest(answer: unknown): string {
    return digestOf(this.describe(answer));
  }

  private describe(value: unknown): string {
    if (typeof value === "function") return "function";
    if (typeof value !== "object" || !value) return JSON.stringify(value) ?? "";
    if (isIterable(value)) return `[${Array.from(value, (item) => this.describe(item))}]`;
    if (isNode(value)) return this.describeNode(value);
    // A type tells nothing by itself. What is asked about it is a fact of its own.
    if (isType(value) || this.register.has(value)) return `#${this.register.numberOf(value)}`;
    // The name of a module, and whether a symbol is a copy, depend on what the checker was asked first.
    if (isVariable(value))
      return `#${this.register.numberOf(value)}${this.describe([value.declaration ?? value.name, value.owner])}`;
    if (isSymbol(value))
      return this.describe([value.flags & ~ts.SymbolFlags.Transient, value.valueDeclaration, value.declarations]);

    if ("consulted" in value) for (const routine of value.consulted as Iterable<Routine>) this.consulted.add(routine);
    const fields = Object.entries(value).filter(([key]) => !PROVENANCE.has(key));
    return `{${fields.map(([key, field]) => `${key}:${this.describe(field)}`)}}`;
  }

  private describeNode(node: ts.Node): string {
    const { host, register } = this;
    if (encloses(host, node) && node.end > this.start) return `#${register.addressOf(node).join(".")}`;
    if (this.outlined.has(node)) return `#${register.numberOf(node)}`;
    this.outlined.add(node);
    const { from, path } = register.meet(node);
    const isLater = node.pos >= host.end && node.getSourceFile() === host.getSourceFile();
    return JSON.stringify([from, path.map(headOf), isLater, outlineOf(node)]);
  }
}

function isIterable(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value;
}

function isNode(value: object): value is ts.Node {
  return "getSourceFile" in value;
}

function isType(value: object): value is ts.Type {
  return "isUnion" in value;
}

function isSymbol(value: object): value is ts.Symbol {
  return "escapedName" in value;
}

function isVariable(value: object): value is Variable {
  return "symbol" in value && "declaration" in value;
}
