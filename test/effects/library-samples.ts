// The real packages, with receivers and arguments for each of their rows. Every call makes new ones.
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { type Row, useOf } from "../../server/models/builtins/row";
import type { Builtin } from "../../server/models/builtins/table";
import { BY_USE, type Call, item, list } from "./samples";

const load = createRequire(__filename);
const [dayjs, luxon, z] = ["dayjs", "luxon", "zod"].map((name) => load(name));
for (const plugin of ["utc", "timezone", "isSameOrBefore", "isSameOrAfter", "isBetween", "relativeTime", "isToday"])
  dayjs.extend(load(`dayjs/plugin/${plugin}`));
export const { window } = new (load("jsdom").JSDOM)('<div id="a" class="a"><p name="a"><b></b></p><p></p></div>', {
  url: "https://example.org",
});
const jQuery = load("jquery")(window);

const date = (days = 0) => new Date(1e12 + days * 864e5);
const interval = () => ({ start: date(), end: date(9) });

/** By a row's name: what has the function as a member. */
const HOLDERS: [RegExp, () => unknown][] = [
  [/^dayjs\./, () => dayjs],
  [/^Dayjs#/, () => dayjs(date())],
  [/^DateTime#/, () => luxon.DateTime.fromJSDate(date())],
  [/^Duration#/, () => luxon.Duration.fromObject({ hours: 30 })],
  [/^Schema#(int|positive|negative|non(neg|pos)\w+|finite|[gl]te?|multipleOf)$/, () => z.number()],
  [
    /^Schema#(extend|merge|pick|omit|partial|required|strict|strip|passthrough|catchall)$/,
    () => z.object({ n: z.any() }),
  ],
  [/^Schema#/, () => z.string()],
  [/^Hash#/, () => load("node:crypto").createHash("sha1")],
  [/^Buffer\./, () => Buffer],
  [/^jQuery\./, () => jQuery],
  [/^jQuery#/, () => jQuery("p")],
  [/^(ParentNode|Document)#/, () => window.document],
  [/^Element#/, () => window.document.querySelector("p")],
  [/^Window#/, () => window],
  [/^DOMTokenList#/, () => window.document.body.classList],
];

const ARGUMENTS: [RegExp, (folder: string) => unknown[]][] = [
  [/^lodash\.(sum|mean|min|max)$/, () => [[2, 1]]],
  [/^lodash\.reduce/, () => [list(), (total: unknown) => total, item(9)]],
  [/^lodash\.(get|has|pick|omit|unset)$/, () => [item(1), "inner"]],
  [/^lodash\.set$/, () => [item(1), "inner.n", 5]],
  [/^lodash\.(merge|defaultsDeep)$/, () => [item(1), { inner: { other: 2 } }]],
  [/^lodash\.(pull|pullAll|reverse)$/, () => [["a", "b"], "a"]],
  [/^lodash\.remove$/, () => [list(), () => true]],
  [/^date-fns\.(isWithinInterval)$/, () => [date(1), interval()]],
  [/^date-fns\.(areIntervals|each)/, () => [interval(), interval()]],
  [/^date-fns\.(min|max)$/, () => [[date(), date(1)]]],
  [/^date-fns\.(add|sub|set)$/, () => [date(), { hours: 2 }]],
  [/^date-fns\.(add|sub|set)/, () => [date(), 2]],
  [/^date-fns\.parseISO$|^luxon\.DateTime\.from(ISO|SQL)$|^dayjs\.(call|utc)$/, () => ["2020-01-02"]],
  [/^date-fns\.(parse|isMatch)$|^luxon\.DateTime\.fromFormat$/, () => ["2020", "yyyy", date()]],
  [/^date-fns\.(format|lightFormat)$/, () => [date(), "yyyy"]],
  [/^date-fns\.formatDuration$|^Duration#(plus|minus)$|^DateTime#(plus|minus|set)$|\.fromObject$/, () => [{ hour: 2 }]],
  [/^date-fns\./, () => [date(), date(3)]],
  [/^dayjs\.tz$/, () => ["2020-01-02", "Europe/Paris"]],
  [/^Dayjs#tz$|^DateTime#setZone$/, () => ["Europe/Paris"]],
  [/^Dayjs#(add|subtract)$/, () => [1, "day"]],
  [/^Dayjs#set$/, () => ["hour", 2]],
  [/^Dayjs#(is|diff)/, () => [date(1)]],
  [/#(startOf|endOf|shiftTo|as)$/, () => ["day"]],
  [/^luxon\.DateTime\.fromHTTP$|RFC2822$/, () => ["Sun, 06 Nov 1994 08:49:37 GMT"]],
  [/^luxon\.DateTime\.fromJSDate$/, () => [date()]],
  [/^luxon\.Duration\.fromISO$/, () => ["PT2H"]],
  [/\.(fromMillis|fromSeconds|unix)$/, () => [1e9]],
  [/^DateTime#(diff|equals)$/, () => [luxon.DateTime.fromMillis(0)]],
  [/^DateTime#hasSame$/, () => [luxon.DateTime.fromMillis(0), "day"]],
  [/#toFormat$/, () => ["hh"]],
  [/^DateTime#setLocale$/, () => ["de"]],
  [/^(Dayjs|DateTime|Duration)#|^luxon\./, () => []],
  [/^zod\.(\w*[oO]bject)$|^Schema#extend$/, () => [{ m: z.string() }]],
  [/^zod\.(enum|nativeEnum)$/, () => [["a"]]],
  [/^zod\.(tuple|union)$/, () => [[z.string()]]],
  [/^zod\.discriminatedUnion$/, () => ["m", [z.object({ m: z.literal(1) })]]],
  [/^zod\.(array|record|map|set|intersection|optional|nullable)$|#(or|and|pipe|catchall)$/, () => [z.any(), z.any()]],
  [/^Schema#merge$/, () => [z.object({})]],
  [/^Schema#(pick|omit)$/, () => [{ n: true }]],
  [/^zod\.(lazy|instanceof|custom)$|#(refine|superRefine|transform)$/, () => [String]],
  [/^zod\.preprocess$/, () => [String, z.any()]],
  [/^Schema#regex$/, () => [/a/]],
  [/^zod\.literal$|^Schema#(\w*[pP]arse\w*|default|catch|describe|\w+With|includes)$/, () => ["a"]],
  [/^Schema#(min|max|length|[gl]te?|multipleOf)$/, () => [2]],
  [/^zod\.|^Schema#/, () => []],
  [/^path\.format$/, () => [{ dir: "a", base: "b" }]],
  [/^path\./, () => ["a/b.c", "d"]],
  [/^url\./, () => ["file:///a"]],
  [/^crypto\.createHmac$/, () => ["sha1", "key"]],
  [/^crypto\.createHash$/, () => ["sha1"]],
  [/^crypto\.pbkdf2Sync$/, () => ["a", "b", 1, 8, "sha1"]],
  [/^crypto\.scryptSync$/, () => ["a", "b", 8, { N: 2 }]],
  [/^crypto\.timingSafeEqual$|^Buffer\.compare$/, () => [Buffer.from("a"), Buffer.from("b")]],
  [/^crypto\.random(Int|Bytes)$|^Buffer\.alloc$/, () => [8]],
  [/^crypto\./, () => []],
  [/^Hash#|^Buffer\.(from|byteLength)$/, () => ["hex"]],
  [/^Buffer\.concat$/, () => [[Buffer.from("a")]]],
  [/\.(read|write|append)File/, (folder) => [join(folder, "a.txt"), "utf8"]],
  [/\.(copyFile|cp|rename)/, (folder) => [join(folder, "a.txt"), join(folder, "b.txt")]],
  [/\.(readdir|rmdir)/, (folder) => [join(folder, "empty")]],
  [/\.mkdir/, (folder) => [join(folder, "new")]],
  [/^fs\./, (folder) => [join(folder, "a.txt")]],
  [/^jQuery\.inArray$/, () => [1, [1]]],
  [/^jQuery#(\w*([wW]idth|[hH]eight)|scroll\w+)$|Rects?$/, () => []],
  [/^Window#/, () => [window.document.body]],
  [/^jQuery(\.call|#(?!each))|^(ParentNode|Document|Element|DOMTokenList)#/, () => ["p"]],
];

/** A folder in `parent`, with a file and an empty folder in it. */
export function sampleFolderIn(parent: string): string {
  const folder = mkdtempSync(join(parent, "sample-"));
  writeFileSync(join(folder, "a.txt"), "text");
  mkdirSync(join(folder, "empty"));
  return folder;
}

/** Undefined if the package does not have the function. */
export function libraryCallOf({ name, owner, row }: Builtin, folder = ""): Call | undefined {
  const [module, ...path] = owner.split(".");
  const holder = HOLDERS.find(([pattern]) => pattern.test(name))?.[1]() ?? path.reduce(Reflect.get, load(module));
  const member = name.slice(owner.length + 1);
  const target = /^(new|call)$/.test(member) ? holder : holder[member];
  if (typeof target !== "function") return undefined;
  const args =
    ARGUMENTS.find(([pattern]) => pattern.test(name))?.[1](folder) ??
    Array.from({ length: row.args?.length ?? 2 }, (_, i) => BY_USE[useOf(row, i)]?.());
  const run = (given = args) =>
    member === "new" ? Reflect.construct(target, given) : Reflect.apply(target, holder, given);
  // The page is compared as a whole.
  const hasState = name.includes("#") && !/^(jQuery|ParentNode|Document|Element|DOMTokenList|Window)$/.test(owner);
  return { receiver: hasState || (row.gives === "this" && name.includes("#")) ? holder : undefined, args, run };
}

/** The row for a call with these arguments, written out. */
export function rowFor({ row }: Builtin, { args }: Call): Row {
  if (!row.overload) return row;
  const file = ts.createSourceFile("call.ts", `f(...${JSON.stringify(args)})`, ts.ScriptTarget.Latest, true);
  const call = (file.statements[0] as ts.ExpressionStatement).expression as ts.CallExpression;
  return row.overload(((call.arguments[0] as ts.SpreadElement).expression as ts.ArrayLiteralExpression).elements)!;
}
