import { randomBytes } from "node:crypto";
import { PAGE_STYLE } from "./page-style";

/** The page holds none of the user's text, and may load nothing but its one script. */
export function pageFor(scriptUri: string): string {
  const nonce = randomBytes(16).toString("base64");
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>Flow Graph</title>
    <style nonce="${nonce}">${PAGE_STYLE}</style>
  </head>
  <body>
    <nav id="tabs" role="tablist" aria-label="Pictures"></nav>
    <main>
      <div id="viewport" tabindex="0" aria-label="The picture. Arrow keys pan, and + and - zoom."><div id="canvas"></div></div>
      <p id="message" role="status">Drawing…</p>
    </main>
    <footer>
      <div id="variants" class="buttons"></div>
      <div id="legend"></div>
      <div id="zoom" class="buttons">
        <button id="zoom-out" title="Zoom out (-)" aria-label="Zoom out">−</button>
        <button id="zoom-in" title="Zoom in (+)" aria-label="Zoom in">+</button>
        <button id="zoom-fit" title="Show all (0)">Fit</button>
      </div>
      <div id="notes"></div>
    </footer>
    <script nonce="${nonce}" src="${scriptUri}"></script>
  </body>
</html>`;
}
