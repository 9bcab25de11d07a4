/** A part of an object that can be read or written by itself: `.name` for a property, or one of the kinds below. */
export type Field = `.${string}` | (typeof FIELDS)[keyof typeof FIELDS];

export const FIELDS = {
  /** What an array holds at any index. */
  elements: "elements",
  /** The contents of a typed array, a view or their buffer. */
  bytes: "bytes",
  /** The keys and values of a Map. */
  entries: "entries",
  /** What a Set holds. */
  members: "members",
  /** The hidden state of a date, a URL, a regular expression or an iterator. */
  state: "state",
  /** Which properties there are. */
  shape: "shape",
  /** Any property of a record. */
  named: "named",
  /** What a closure uses, or an iterator walks. */
  captures: "captures",
  /** What a computed property of an exotic object may depend on: any object, and any variable that is shared. */
  computed: "computed",
  /** A library's configuration, which its own functions change. */
  settings: "settings",
  anything: "anything",
} as const;

export function property(name: string): Field {
  return `.${name}`;
}

export const LENGTH = property("length");
export const SIZE = property("size");
export const LAST_INDEX = property("lastIndex");

/** Whether writing one of the two can change what reading the other gives. */
export function overlaps(a: Field, b: Field): boolean {
  return a === b || covers(a, b) || covers(b, a);
}

function covers(wide: Field, narrow: Field): boolean {
  switch (wide) {
    case "anything":
    case "computed":
      return true;
    case "named":
      return narrow === "shape" || narrow.startsWith(".");
    case "elements":
    case "bytes":
      return /^\.\d+$/.test(narrow);
    default:
      return false;
  }
}
