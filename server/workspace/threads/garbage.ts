// When the typed thread collects its garbage. Left alone, V8 does so in the middle of answers, and never when idle.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

type Collect = (options?: { type: "minor" }) => void;

/** How far the heap may outgrow what is in use. V8 would allow 300%, but we run all day beside an editor. */
const GROWTH_PERCENT = 25;
/** Nearly all that a load allocates stays in use, so looking for garbage in it is a waste. */
const GROWTH_PERCENT_WHILE_LOADING = 1000;

export class Garbage {
  private readonly collect: Collect;

  constructor() {
    setFlagsFromString("--expose-gc");
    this.collect = runInNewContext("gc") as Collect;
    this.setLoading(true);
  }

  setLoading(isLoading: boolean): void {
    setFlagsFromString(`--heap-growing-percent=${isLoading ? GROWTH_PERCENT_WHILE_LOADING : GROWTH_PERCENT}`);
  }

  /** An answer that starts with an empty young generation mostly fits into it. */
  collectYoung(): void {
    this.collect({ type: "minor" });
  }

  collectAll(): void {
    this.collect();
  }
}
