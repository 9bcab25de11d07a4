import iconv from "iconv-lite";
import { isUtf8 } from "node:buffer";
import { UnavailableError } from "../answers";

export interface Decoded {
  /** Without the byte-order mark. */
  readonly text: string;
  /** The bytes of an edited `text`. What was not edited gets the bytes that it had. */
  encode(text: string): Buffer;
}

interface Codec {
  readonly name: string;
  read(bytes: Buffer): string;
  write(text: string): Buffer;
}

/** UTF-32 comes first, because its mark starts like that of UTF-16. */
const BYTE_ORDER_MARKS = Object.entries({
  "UTF-32LE": Buffer.from([0xff, 0xfe, 0, 0]),
  "UTF-32BE": Buffer.from([0, 0, 0xfe, 0xff]),
  "UTF-8": Buffer.from([0xef, 0xbb, 0xbf]),
  "UTF-16LE": Buffer.from([0xff, 0xfe]),
  "UTF-16BE": Buffer.from([0xfe, 0xff]),
});
const DOUBLE_BYTE_CODE_PAGES = ["Shift_JIS", "GBK", "Big5"] as const;

const UTF_8: Codec = { name: "UTF-8", read: (bytes) => bytes.toString(), write: (text) => Buffer.from(text) };

/** Bytes 0x80 to 0x9f in Windows-1252. The five that it leaves undefined stay as in Latin-1, like all other bytes. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/**
 * A file does not say which code page it is in, and that need not be known: all of them agree on ASCII, and so on the
 * syntax, and any reading that gives each byte a character of its own keeps the rest. It must be the same in all files.
 */
const ANY_CODE_PAGE: Codec = {
  name: "Windows-1252",
  read: (bytes) => bytes.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]),
  write: (text) => {
    const byteOf = (character: string): string => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(character));
    return Buffer.from(text.replace(new RegExp(`[${WINDOWS_1252}]`, "g"), byteOf), "latin1");
  },
};

/** Reads a file as it was saved. Throws when it cannot promise to give the same bytes back. */
export function decode(bytes: Buffer): Decoded {
  const { codec, mark, body } = detect(bytes);
  if (codec === ANY_CODE_PAGE) requirePlainSyntax(body);
  const text = codec.read(body);
  if (codec !== UTF_8 && !codec.write(text).equals(body)) {
    throw new UnavailableError(`it starts as ${codec.name} but has bytes that are not valid ${codec.name}`);
  }
  return {
    text,
    encode(edited) {
      const encoded = codec.write(edited);
      if (codec.read(encoded) !== edited) {
        throw new UnavailableError("the fix needs a character that its code page lacks");
      }
      return mark ? Buffer.concat([mark, encoded]) : encoded;
    },
  };
}

/** The same text as `decode` gives, and as much as can be read where that throws. For a file that will not be edited. */
export function decodeToRead(bytes: Buffer): { text: string; isLegacy: boolean } {
  const { codec, body } = detect(bytes);
  return { text: codec.read(body), isLegacy: codec === ANY_CODE_PAGE };
}

function detect(bytes: Buffer): { codec: Codec; mark: Buffer | undefined; body: Buffer } {
  const [name, mark] = BYTE_ORDER_MARKS.find(([, mark]) => mark.equals(bytes.subarray(0, mark.length))) ?? [];
  const named = name ?? (bytes.includes(0) ? unmarkedUtf16(bytes) : undefined);
  const codec = named ? codecNamed(named) : isUtf8(bytes) ? UTF_8 : ANY_CODE_PAGE;
  return { codec, mark, body: bytes.subarray(mark?.length ?? 0) };
}

function codecNamed(name: string): Codec {
  return {
    name,
    read: (bytes) => iconv.decode(bytes, name, { stripBOM: false }),
    write: (text) => iconv.encode(text, name),
  };
}

/** Source code is mostly ASCII, which in UTF-16 has a zero in every other byte. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 4096);
  const hasZerosAt = (parity: number): boolean =>
    head.filter((byte, index) => byte === 0 && index % 2 === parity).length > head.length / 8;
  if (hasZerosAt(0) === hasZerosAt(1)) return undefined;
  return hasZerosAt(1) ? "UTF-16LE" : "UTF-16BE";
}

/** In a double-byte code page, the second byte of a character may be that of a backslash or a bracket. */
function requirePlainSyntax(bytes: Buffer): void {
  if (bytes.includes(0)) throw new UnavailableError("it is a binary file");
  const punctuationOf = (text: string): string => text.replace(/[^\\`[\]{}|^]+/g, "");
  const bytewise = punctuationOf(bytes.toString("latin1"));
  for (const name of DOUBLE_BYTE_CODE_PAGES) {
    const text = iconv.decode(bytes, name);
    if (!text.includes("\uFFFD") && punctuationOf(text) !== bytewise) {
      throw new UnavailableError(`it is not UTF-8, and its syntax depends on whether it is ${name}; save it as UTF-8`);
    }
  }
}
