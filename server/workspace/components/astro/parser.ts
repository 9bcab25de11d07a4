export { parse } from "@astrojs/compiler/sync";
