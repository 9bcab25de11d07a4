import iconv from "iconv-lite";
import { isUtf8 } from "node:buffer";
import { InputError } from "./errors";

export interface Decoded {
  /** Without the byte-order mark. */
  readonly text: string;
  /** The bytes of an edited `text`. What was not edited gets the bytes that it had. */
  encode(text: string): Buffer;
}

/** UTF-32 comes first, because its mark starts like that of UTF-16. */
const MARKED_ENCODINGS = ["UTF-32LE", "UTF-32BE", "UTF-8", "UTF-16LE", "UTF-16BE"] as const;
const DOUBLE_BYTE_CODE_PAGES = ["Shift_JIS", "GBK", "Big5"] as const;

/** Reads a file as it was saved. Throws when it cannot promise to give the same bytes back. */
export function decode(bytes: Buffer): Decoded {
  const { encoding, markLength } = detect(bytes);
  const [mark, body] = [bytes.subarray(0, markLength), bytes.subarray(markLength)];
  const read = (data: Buffer): string => iconv.decode(data, encoding, { stripBOM: false });

  const text = read(body);
  if (!iconv.encode(text, encoding).equals(body)) {
    throw new InputError(`it starts as ${encoding} but has bytes that are not valid ${encoding}`);
  }
  return {
    text,
    encode(edited) {
      const encoded = iconv.encode(edited, encoding);
      if (read(encoded) !== edited) throw new InputError("the fix needs a character that its code page lacks");
      return Buffer.concat([mark, encoded]);
    },
  };
}

function detect(bytes: Buffer): { encoding: string; markLength: number } {
  for (const encoding of MARKED_ENCODINGS) {
    const mark = iconv.encode("\uFEFF", encoding);
    if (mark.equals(bytes.subarray(0, mark.length))) return { encoding, markLength: mark.length };
  }
  return { encoding: unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? "UTF-8" : codePage(bytes)), markLength: 0 };
}

/** Source code is mostly ASCII, which in UTF-16 has a zero in every other byte. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 4096);
  const hasZerosAt = (parity: number): boolean =>
    head.filter((byte, index) => byte === 0 && index % 2 === parity).length > head.length / 8;
  if (hasZerosAt(0) === hasZerosAt(1)) return undefined;
  return hasZerosAt(1) ? "UTF-16LE" : "UTF-16BE";
}

/**
 * A file does not say which code page it is in, and that need not be known: all of them agree on ASCII, and so on the
 * syntax, and any reading that gives each byte a character of its own keeps the rest.
 */
function codePage(bytes: Buffer): string {
  if (bytes.includes(0)) throw new InputError("it is a binary file");
  const bytewise = bytes.toString("latin1");
  for (const encoding of DOUBLE_BYTE_CODE_PAGES) {
    // The exception: in these, the second byte of a character may be that of a backslash or a bracket.
    const text = iconv.decode(bytes, encoding);
    if (!text.includes("\uFFFD") && punctuationOf(text) !== punctuationOf(bytewise)) {
      throw new InputError(`it is not UTF-8, and its syntax depends on whether it is ${encoding}; save it as UTF-8`);
    }
  }
  // The commonest code page reads best in a code frame, but leaves five bytes undefined.
  return iconv.decode(bytes, "windows-1252").includes("\uFFFD") ? "latin1" : "windows-1252";
}

function punctuationOf(text: string): string {
  return text.replace(/[^\\`[\]{}|^]+/g, "");
}
