// From a place in a script that ran to the place in its source.
import {
  AnyMap,
  decodedMappings,
  GREATEST_LOWER_BOUND,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  type SectionedSourceMapInput,
  sourceContentFor,
  type TraceMap,
} from "@jridgewell/trace-mapping";
import { pathToFileURL } from "node:url";
import { remember } from "../../graph/collections";
import { type LocalFile, localFileFor, textAt } from "./local-files";

/** Lines and columns count from 0. */
export interface SourcePosition {
  readonly file: LocalFile;
  /** The text that the script was made from, if its map has that. */
  readonly text?: string;
  readonly line: number;
  readonly column: number;
}

export interface Script {
  readonly isMapped: boolean;
  /** More than one, where the map has nothing at exactly that column. */
  positionsOf(line: number, column: number): SourcePosition[];
  /** Where the code of a line comes from. Empty if that is too much code to tell anything, as in a minified bundle. */
  originsOfLine(line: number): SourcePosition[];
}

const MAX_SEGMENTS_IN_LINE = 120;

/** `embedded` is the map that came with the profile, if one did. Undefined if neither script nor map is here. */
export function scriptAt(url: string, embedded: unknown, folders: readonly string[]): Script | undefined {
  const file = localFileFor(url, folders);
  const map = embedded ? parsed(embedded, url) : mapFor(file, url, folders);
  if (map) return mappedScript(map, folders);
  return (
    file && {
      isMapped: false,
      positionsOf: (line, column) => [{ file, line, column }],
      originsOfLine: (line) => [{ file, line, column: 0 }],
    }
  );
}

const EVALUATED_MAP = /sourceMappingURL=data:[^,]*;base64,([\w+/=]+)\\n\/\/# sourceURL=([^\\"]+)/g;

/** By URL, the maps of the modules that these scripts hand to `eval`, as webpack's do in development. */
export function evaluatedMapsIn(urls: Iterable<string>, folders: readonly string[]): Map<string, string> {
  const texts = [...urls].map((url) => textAt(localFileFor(url, folders)?.path ?? "") ?? "");
  const found = texts.flatMap((text) => [...text.matchAll(EVALUATED_MAP)]);
  return new Map(found.map(([, data, url]) => [url, Buffer.from(data, "base64").toString()]));
}

function mapFor(file: LocalFile | undefined, url: string, folders: readonly string[]): TraceMap | undefined {
  const [, link] =
    [...((file && textAt(file.path)) || "").matchAll(/^\/\/[#@] sourceMappingURL=(\S+)\s*$/gm)].at(-1) ?? [];
  const base = file ? pathToFileURL(file.path).href : url.replace(/[?#].*/, "");
  const [, encoding, data] = /^data:[^,]*?(;base64)?,(.*)/.exec(link ?? "") ?? [];
  if (data) return parsed(encoding ? Buffer.from(data, "base64").toString() : data, base);
  // A hidden map lies beside its script, with no comment that leads to it.
  const mapUrl = link && URL.canParse(link, base) ? new URL(link, base).href : `${base}.map`;
  const mapFile = localFileFor(mapUrl, link || !file ? folders : []);
  return mapFile && parsed(textAt(mapFile.path), pathToFileURL(mapFile.path).href);
}

function parsed(map: unknown, url: string): TraceMap | undefined {
  try {
    const json = typeof map === "string" && map.startsWith("%") ? decodeURIComponent(map) : map;
    const traced = new AnyMap(json as SectionedSourceMapInput, url);
    return decodedMappings(traced) && traced;
  } catch {
    return undefined;
  }
}

function mappedScript(map: TraceMap, folders: readonly string[]): Script {
  const files = new Map<string, LocalFile | undefined>();
  const at = (source: string | null, line: number, column: number): SourcePosition[] => {
    const file = source && remember(files, source, () => localFileFor(source, folders));
    return source && file ? [{ file, text: sourceContentFor(map, source) ?? undefined, line, column }] : [];
  };
  return {
    isMapped: true,
    positionsOf: (line, column) =>
      [GREATEST_LOWER_BOUND, LEAST_UPPER_BOUND].flatMap((bias) => {
        const found = originalPositionFor(map, { line: line + 1, column, bias: bias as 1 | -1 });
        return found.line === null ? [] : at(found.source, found.line - 1, found.column);
      }),
    originsOfLine(line) {
      const segments = decodedMappings(map)[line] ?? [];
      if (segments.length > MAX_SEGMENTS_IN_LINE) return [];
      return segments.flatMap((segment) =>
        segment.length === 1 ? [] : at(map.resolvedSources[segment[1]], segment[2], segment[3]),
      );
    },
  };
}
