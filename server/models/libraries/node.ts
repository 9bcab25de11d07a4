import ts from "typescript";
import { type Row, type Rows, TEXT } from "../builtins/row";
import { SERVICES } from "../builtins/services";
import type { Library } from "./library";

const FAILING = { args: ["shown"], throws: true, cost: "high" } as const satisfies Row;
const BYTES = { ...FAILING, gives: "bytes" } as const satisfies Row;
const READ = { ...FAILING, external: "reads file" } as const satisfies Row;
const WRITE = { args: ["shown"], external: "writes file", output: true, throws: true } as const satisfies Row;

/** It gives text where an encoding is named at `position`, and bytes where nothing stands there. */
function encoded(row: Row, position: number): Row {
  const isEncoding = (node: ts.Node): boolean =>
    ts.isStringLiteralLike(node) || (ts.isObjectLiteralExpression(node) && /encoding: *["'](?!b)/.test(node.getText()));
  return {
    overload: (args) => (args.length > position && isEncoding(args[position]) ? row : { ...row, gives: "bytes" }),
  };
}

/** The same functions come with `Sync` in their names, and with promises. */
function files(suffix: string, extra: Row): Rows {
  const named = (names: string): string => names.replaceAll(/\w+/g, `$&${suffix}`);
  return {
    [named("readFile")]: encoded({ ...READ, ...extra }, 1),
    [named("readdir")]: { ...READ, ...extra, external: "reads files", gives: "array", of: "copies" },
    [named("stat lstat")]: { ...READ, ...extra, external: "reads files", gives: "record", of: "copies" },
    [named("writeFile appendFile truncate unlink")]: { ...WRITE, ...extra },
    [named("copyFile cp rename rm rmdir mkdir")]: { ...WRITE, ...extra, external: "writes files" },
  };
}

const PROMISED_FILES = files("", { isAsync: true });
const PATH = { ...TEXT, args: ["text"] } as const satisfies Row;

export const NODE: readonly Library[] = [
  {
    name: "path",
    modules: /^(?:node:)?path(?:\/posix|\/win32)?$/,
    aliases: /^(posix|win32)$/,
    rows: {
      "path.": {
        "join normalize basename dirname extname": PATH,
        isAbsolute: { args: ["text"] },
        // These read the working directory, which only code that we cannot see can change.
        "resolve relative": { ...PATH, self: "host" },
        parse: { ...PATH, gives: "record", of: "primitives" },
        format: { ...TEXT, args: ["serialised"] },
      },
    },
  },
  {
    name: "url",
    modules: /^(?:node:)?url$/,
    rows: {
      "url.": {
        "fileURLToPath format": FAILING,
        pathToFileURL: { ...FAILING, self: "host", gives: "opaque", of: "copies" },
        parse: { ...FAILING, gives: "record", of: "copies" },
      },
      "url.URL.": SERVICES["URL."],
      "url.URLSearchParams.": SERVICES["URLSearchParams."],
    },
  },
  {
    name: "crypto",
    modules: /^(?:node:)?crypto$/,
    classes: { Hash: /^(Hash|Hmac)$/ },
    rows: {
      "crypto.": {
        "createHash createHmac": { ...FAILING, gives: "opaque", instanceOf: "Hash" },
        "pbkdf2Sync scryptSync": BYTES,
        timingSafeEqual: { ...FAILING, cost: "medium" },
        randomUUID: { args: ["shown"], varies: true },
        randomInt: { args: ["unknown"], varies: true, throws: true },
        randomBytes: { ...BYTES, args: ["unknown"], varies: true },
      },
      "Hash#": {
        update: { ...FAILING, self: "write", gives: "this", instanceOf: "Hash" },
        digest: encoded({ ...FAILING, self: "write" }, 0),
      },
    },
  },
  {
    name: "Buffer",
    modules: /^(?:node:)?buffer$/,
    globals: /^Buffer$/,
    aliases: /^Buffer$/,
    rows: {
      "Buffer.": {
        from: { args: ["bytes", "coerced"], gives: "bytes", throws: true, cost: "medium" },
        "concat alloc": { ...BYTES, cost: "medium" },
        "byteLength compare": { ...FAILING, cost: "medium" },
        isBuffer: { args: ["ignored"] },
      },
    },
  },
  {
    name: "fs",
    modules: /^(?:(?:node:)?fs(?:\/(promises))?|graceful-fs|fs-extra)$/,
    rows: {
      "fs.": { ...files("Sync", {}), existsSync: { ...READ, external: "reads files" } },
      "fs.promises.": PROMISED_FILES,
    },
  },
  {
    name: "child_process",
    modules: /^(?:node:)?child_process$/,
    rows: {
      "child_process.": { "execSync execFileSync spawnSync": { ...WRITE, external: "writes files", gives: "foreign" } },
    },
  },
];
