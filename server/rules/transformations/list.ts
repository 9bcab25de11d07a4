import { dropBoundsCheck } from "./drop-bounds-check";
import { interchange } from "./interchange";
import { peel } from "./peel";
import { reduceStrength } from "./reduce-strength";
import { tile } from "./tile";
import type { Transformation } from "./transformation";
import { unroll } from "./unroll";
import { unswitch } from "./unswitch";

export const TRANSFORMATIONS: readonly Transformation[] = [
  unswitch,
  peel,
  unroll,
  reduceStrength,
  dropBoundsCheck,
  interchange,
  tile,
];
