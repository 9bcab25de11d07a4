// A judgement follows from the text of its host and from the answers to its questions. Those are its facts.
import { remember } from "../graph/collections";
import type { Routine } from "../syntax/routines";
import { Missing, Notation, type Written } from "./notation";

/** A list of `Fact`s as JSON, which is smaller than the list. */
export type Facts = string & { readonly isFacts: true };

/** Without arguments, the member was read and not called. */
type Fact = readonly [informant: string, member: string, answer: string, args?: readonly Written[]];

/** Each path is a question that has been asked. */
type Asked = Map<unknown, Asked>;

/** The questions of one judgement, in one program. It either records them or asks them again, and not both. */
export class Inquiry<T extends Record<keyof T, object>> {
  private readonly notation: Notation;
  private readonly recorded: Fact[] = [];
  private readonly asked: Asked = new Map();

  /** `informants` are the objects that the judgement may ask. */
  constructor(
    private readonly informants: T,
    host: Routine,
  ) {
    this.notation = new Notation(host);
  }

  get facts(): Facts {
    return JSON.stringify(this.recorded) as Facts;
  }

  get consulted(): ReadonlySet<Routine> {
    return this.notation.consulted;
  }

  /** Stand-ins for the informants, which note each answer. What informants ask of each other is not noted. */
  recorders(): T {
    return Object.fromEntries(Object.keys(this.informants).map((name) => [name, this.recorderFor(name)])) as T;
  }

  /** Whether each question still has its answer. They were recorded for a host with the same identity. */
  confirms(facts: Facts): boolean {
    const { notation } = this;
    try {
      return (JSON.parse(facts) as Fact[]).every(([informant, member, answer, written]) => {
        const args = written?.map((argument) => notation.read(argument));
        return notation.digest(this.ask(informant, member, args)) === answer;
      });
    } catch (error) {
      if (error instanceof Missing) return false;
      throw error;
    }
  }

  private recorderFor(informant: string): object {
    const methods = new Map<string, unknown>();
    return new Proxy(this.informants[informant as keyof T], {
      get: (target, member: string) =>
        typeof Reflect.get(target, member) === "function"
          ? remember(methods, member, () => this.methodFor(informant, member))
          : this.record(informant, member),
    });
  }

  private methodFor(informant: string, member: string): (...args: unknown[]) => unknown {
    return (...args) => this.record(informant, member, args);
  }

  private record(informant: string, member: string, args?: readonly unknown[]): unknown {
    const answer = this.ask(informant, member, args);
    if (this.isNew([informant, member, args?.length, ...(args ?? [])])) {
      // The arguments are met before the answer, as they are when the question is asked again.
      const written = args?.map((argument) => this.notation.write(argument));
      const digest = this.notation.digest(answer);
      this.recorded.push(written ? [informant, member, digest, written] : [informant, member, digest]);
    }
    return answer;
  }

  private ask(informant: string, member: string, args: readonly unknown[] | undefined): unknown {
    const target: object = this.informants[informant as keyof T];
    const value = Reflect.get(target, member);
    return args ? Reflect.apply(value, target, args) : value;
  }

  private isNew(question: readonly unknown[]): boolean {
    let [asked, isNew] = [this.asked, false];
    for (const part of question) {
      isNew ||= !asked.has(part);
      asked = remember(asked, part, () => new Map());
    }
    return isNew;
  }
}
