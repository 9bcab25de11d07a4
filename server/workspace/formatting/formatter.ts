// A bundle of its own, which is loaded for the first fix in a project that has a formatter.
import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";

export { format } from "prettier/standalone";
export { parse as parseToml } from "smol-toml";
export { parse as parseYaml } from "yaml";

export const plugins = [babel, estree];
