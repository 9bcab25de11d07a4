// Profiles that are written out, for tests that need exact shares.

export const frame = (functionName: string, url: string, lineNumber: number, columnNumber: number) => ({
  functionName,
  url,
  lineNumber,
  columnNumber,
});
/** Each is a function under the root, or under the one with the index `under`, with its samples by line. */
export function profileOf(
  ...calls: { frame: ReturnType<typeof frame>; ticks: Record<number, number>; under?: number }[]
) {
  const nodes = calls.map(({ frame, ticks, under = -1 }, index) => ({
    id: index + 2,
    parent: under + 2,
    callFrame: frame,
    hitCount: Object.values(ticks).reduce((sum, count) => sum + count, 0),
    positionTicks: Object.entries(ticks).map(([line, ticks]) => ({ line: Number(line), ticks })),
  }));
  return JSON.stringify({ nodes: [{ id: 1, callFrame: frame("(root)", "", -1, -1) }, ...nodes] });
}
