import type { Row } from "../builtins/row";
import type { Library } from "./library";

const UNITS = ["Second", "Minute", "Hour", "Day", "Week", "Month", "Quarter", "Year"];
const PERIODS = ["Day", "Week", "Month", "Quarter", "Year"];
const each = (units: readonly string[], ...names: string[]): string =>
  names.flatMap((name) => units.map((unit) => name.replace("*", unit))).join(" ");

/** The default locale and the plugins are the library's own state. */
const READ = { args: ["date"], settings: [], cost: "medium" } as const satisfies Row;
const TEXT = { ...READ, cost: "high", throws: true } as const satisfies Row;
const DATE = { ...READ, gives: "opaque", of: "primitives" } as const satisfies Row;

export const DATE_FNS: Library = {
  name: "date-fns",
  modules: /^date-fns(?:\/(?!fp\b|locale\b)(\w+))?$/,
  rows: {
    "date-fns.": {
      "isAfter isBefore isEqual isValid isDate isWeekend compareAsc compareDesc getTime getUnixTime": READ,
      "getYear getMonth getDate getDay getHours getMinutes getSeconds getWeek getISOWeek getDaysInMonth": READ,
      [each(UNITS, "isSame*", "differenceIn*s")]: READ,
      [`differenceInMilliseconds ${each(PERIODS, "differenceInCalendar*s")}`]: READ,
      "isWithinInterval areIntervalsOverlapping": { ...READ, throws: true },
      [each(UNITS, "add*s", "sub*s", "startOf*", "endOf*")]: DATE,
      "add sub set addMilliseconds subMilliseconds toDate fromUnixTime min max lastDayOfMonth": DATE,
      "setYear setMonth setDate setDay setHours setMinutes setSeconds setMilliseconds": DATE,
      parseISO: { ...DATE, cost: "high" },
      parse: { ...DATE, ...TEXT },
      "format lightFormat formatISO formatDistance formatDistanceStrict formatRelative formatDuration isMatch": TEXT,
      [each(PERIODS, "each*OfInterval")]: { ...TEXT, gives: "array", of: "copies" },
      "isToday isYesterday isTomorrow isPast isFuture isThisWeek isThisMonth isThisYear": { ...READ, varies: true },
      "formatDistanceToNow formatDistanceToNowStrict": { ...TEXT, varies: true },
      "startOfToday endOfToday startOfYesterday endOfYesterday startOfTomorrow": { ...DATE, varies: true },
    },
  },
};

const DAY = { ...DATE, instanceOf: "Dayjs" } as const satisfies Row;

/** Its objects never change. A method that a plugin brings throws where that is not loaded. */
export const DAYJS: Library = {
  name: "dayjs",
  modules: /^dayjs$/,
  classes: { Dayjs: /^Dayjs$/ },
  rows: {
    "dayjs.": {
      call: { ...DAY, cost: "high", varies: "without arguments" },
      "utc tz": { ...DAY, ...TEXT, varies: "without arguments" },
      unix: DAY,
      isDayjs: { args: ["ignored"] },
    },
    "Dayjs#": {
      "add subtract startOf endOf set clone": { ...DAY, cost: "high", throws: true },
      "utc local tz": { ...DAY, ...TEXT },
      "isBefore isAfter isSame diff": { ...READ, varies: "without arguments" },
      "isSameOrBefore isSameOrAfter isBetween": { ...READ, throws: true, varies: "without arguments" },
      "valueOf unix isValid daysInMonth": READ,
      "year month date day hour minute second millisecond": { overload: (args) => (args.length > 0 ? DAY : READ) },
      "format toISOString toJSON": TEXT,
      toDate: DATE,
      "fromNow toNow isToday": { ...TEXT, varies: true },
    },
  },
};

const SETTINGS = ["defaultZone", "defaultLocale", "defaultNumberingSystem", "defaultOutputCalendar", "throwOnInvalid"];
const LUXON_TEXT = { ...TEXT, settings: SETTINGS } as const satisfies Row;
const DATE_TIME = { ...DATE, ...LUXON_TEXT, instanceOf: "DateTime" } as const satisfies Row;
const DURATION = { ...DATE_TIME, instanceOf: "Duration" } as const satisfies Row;

/** Its objects never change. The units that a text or an object leaves out are today's, which is taken to last. */
export const LUXON: Library = {
  name: "luxon",
  modules: /^luxon$/,
  classes: { DateTime: /^DateTime$/, Duration: /^Duration$/ },
  rows: {
    "luxon.DateTime.": {
      "fromISO fromFormat fromSQL fromHTTP fromRFC2822 fromMillis fromSeconds fromJSDate": DATE_TIME,
      "now local utc fromObject": { ...DATE_TIME, varies: true },
    },
    "luxon.Duration.": { "fromISO fromObject fromMillis": DURATION },
    "DateTime#": {
      "plus minus startOf endOf set setZone setLocale toUTC toLocal": DATE_TIME,
      diff: DURATION,
      "toFormat toISO toISODate toISOTime toLocaleString hasSame": LUXON_TEXT,
      "toMillis toSeconds toUnixInteger valueOf equals": READ,
      toJSDate: DATE,
      "toRelative toRelativeCalendar": { ...LUXON_TEXT, varies: true },
      diffNow: { ...DURATION, varies: true },
    },
    "Duration#": {
      "plus minus shiftTo normalize": DURATION,
      "as toMillis toISO toFormat toHuman": LUXON_TEXT,
    },
  },
};
