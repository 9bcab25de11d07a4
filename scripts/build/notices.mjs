// The bundles hold other people's code, whose licences ask to travel with it.
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENSE_FILE = /^(licen[cs]e|third-?party-?notice)/i;

/** For packages that ship no licence file. */
const ADDENDA = {
  "@viz-js/viz": `Copyright (c) Michael Daines. It holds, in object form:
- Graphviz, under the Eclipse Public License. Its licence and source are at https://graphviz.org.
- Expat, under the MIT License. Its licence and source are at https://libexpat.github.io.`,
};

/** `inputs` are the paths, relative to `root`, of all that went into `dist`. */
export async function writeNotices(root, dist, inputs) {
  const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  const notices = await Promise.all([...folders].map((folder) => noticeOf(join(root, folder))));
  await writeFile(join(dist, "third-party-notices.txt"), [...new Set(notices)].sort().join(`\n${"=".repeat(80)}\n\n`));
}

async function noticeOf(folder) {
  const read = (name) => readFile(join(folder, name), "utf8");
  const { name, version, license } = JSON.parse(await read("package.json"));
  const texts = await Promise.all((await readdir(folder)).filter((file) => LICENSE_FILE.test(file)).map(read));
  if (name in ADDENDA) texts.push(ADDENDA[name]);
  return [`${name} ${version} (${license})`, ...texts.map((text) => text.trim())].join("\n\n") + "\n";
}
