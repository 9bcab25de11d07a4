import type { Rows } from "../builtins/row";

/** The way from a module to a value: `dayjs(x).add` has the steps `CALL` and "add". */
export interface ApiPath {
  readonly module: string;
  readonly steps: readonly string[];
}

/** The result of a call, or of `new`. */
export const CALL = "()";
/** A value of the type that the steps so far name. */
export const INSTANCE = "#";
/** A class of the project that extends it. */
export const SUBCLASS = "extends";
/** The module of the names that the project uses without declaring them. */
export const GLOBAL = "";

/** What the functions of a package do, in rows like those of the built-ins. */
export interface Library {
  /** What stands for the module in the names of its rows, as in `lodash.map`. */
  readonly name: string;
  /** A capture names the one function that the module exports, as in `lodash/map`. */
  readonly modules: RegExp;
  /** The globals that stand for the module. */
  readonly globals?: RegExp;
  /** The members that are the module over again, as `path.posix` is. */
  readonly aliases?: RegExp;
  /** For each class with rows, the names of the types that its instances have. */
  readonly classes?: Readonly<Record<string, RegExp>>;
  /** By prefix: `lodash.` for functions and `Dayjs#` for methods. The module itself is the function `call`. */
  readonly rows: Readonly<Record<string, Rows>>;
}
