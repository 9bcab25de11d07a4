// Loop tiling: both loops of a perfect nest are strip-mined, and the loops over the strips go outside.
import type { CountedLoop } from "../../dependence/counted-loops";
import { allOf, unless } from "../../dependence/legality";
import { asInteger } from "../../dependence/magnitudes";
import { isFullyPermutable, nestAt } from "../../dependence/nests";
import { stridedAccessesIn } from "../../dependence/strides";
import type { Writer } from "../../edits/draft";
import { joined, type Lines, type Replacement, replacing } from "./copier";
import { advanceOf, textOf } from "./counter-values";
import { NO_NEST, type Site, type Transformation } from "./transformation";

/** Two tiles of 8-byte numbers then fit in the first-level cache. */
const SIZE = 32;

export const tile: Transformation = {
  id: "tile",
  name: "Tiling",

  planAt(site) {
    const { fn, node, anchor, copier, space } = site;
    const nest = nestAt(fn, node);
    if (nest?.kind !== "nest") return nest ?? NO_NEST;
    const loops = [nest.outer, nest.inner];
    return {
      kind: "proposal",
      title: [`Tile the nest in blocks of ${SIZE} × ${SIZE}`],
      gain:
        stridedAccessesIn(space, nest, nest.inner).length > 0
          ? "Expect a gain only where the rows that it crosses crowd each other out of the cache, and else a small loss."
          : "Expect no gain, since the nest already walks along rows.",
      legality: allOf([
        isFullyPermutable(space, nest),
        unless("name clash", fn.project.variables.isLibraryName("Math", node) ? undefined : node),
        ...loops.map(({ start }) => asInteger(fn.project, start)),
      ]),
      write(newName) {
        const strips = loops.map((counted) => stripMined(site, counted, newName));
        const tile = copier.copy(
          anchor.node,
          strips.flatMap(({ replacements }) => replacements),
        );
        return [strips.reduceRight((body, { head, end }) => copier.block(head, [...end, ...body]), tile)];
      },
    };
  },
};

interface Strips {
  /** Of the loop over the strips. */
  readonly head: Lines;
  /** Declares where one strip ends. */
  readonly end: Lines;
  /** They confine the old loop to one strip. */
  readonly replacements: readonly Replacement[];
}

function stripMined({ copier }: Site, counted: CountedLoop, newName: Writer["newName"]): Strips {
  const { counter, start, bound, step, test, tested, isInclusive } = counted;
  const [first, last] = ["start", "end"].map((side) => newName([`${counter.name} ${side}`]));
  const condition = copier.copy(test, [replacing(tested, first)]);
  const offset = (isInclusive ? SIZE - 1 : SIZE) * step;
  const full = textOf({ base: { text: first, isPrimary: true }, offset, isInteger: true });
  return {
    head: joined(`for (let ${first} = `, copier.copy(start), "; ", condition, `; ${advanceOf(first, SIZE * step)})`),
    end: joined(
      `const ${last} = Math.${step > 0 ? "min" : "max"}(${full}, `,
      copier.copy(bound),
      `)${copier.layout.semicolon}`,
    ),
    replacements: [replacing(start, first), replacing(bound, last)],
  };
}
