// Each parser is a bundle of its own, which a thread loads when it meets the first component of that format.
/* eslint-disable @typescript-eslint/no-require-imports */

export const vueParser = (): typeof import("./vue/parser") => require("./vue/parser");
export const svelteParser = (): typeof import("./svelte/parser") => require("./svelte/parser");
export const astroParser = (): typeof import("./astro/parser") => require("./astro/parser");
