import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { Reply } from "../server/reply.js";

/** `dev` shows the graph's internals, and `serve` only GraphiQL. */
export type ExplorerMode = "dev" | "serve";

/** Where scripts/bundle-explorer.js puts the bundle. */
const folder = new URL("../../../dist/explorer/", import.meta.url);

const types = {
  "app.js": "text/javascript; charset=utf-8",
  "app.css": "text/css; charset=utf-8",
  "icon.svg": "image/svg+xml",
  "licenses.txt": "text/plain; charset=utf-8",
};

/** GraphiQL shows images that a description or a response names. This keeps it from asking any host for them. */
const policy = [
  "default-src 'none'",
  "script-src 'self'",
  // GraphiQL's dialogs add a style element.
  "style-src 'self' 'unsafe-inline'",
  "font-src data:",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** Names and values, in turn. */
export const isolationHeaders = Object.entries({
  "content-security-policy": policy,
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "x-dns-prefetch-control": "off",
}).flat();

export interface Assets {
  /** By path. */
  readonly files: ReadonlyMap<string, Reply>;
  /** `root` leads from the page's address to the gateway's, so that it also works under a proxy's path prefix. */
  page(root: "./" | "../"): Reply;
}

export async function loadAssets(mode: ExplorerMode): Promise<Assets> {
  // The page names each file with this build's hash, so a browser may keep it.
  const headers = [...isolationHeaders, "cache-control", "max-age=31536000, immutable"];
  const hash = createHash("sha256");
  const files = new Map<string, Reply>();
  for (const [name, type] of Object.entries(types)) {
    const body = await readFile(new URL(name, folder));
    hash.update(body);
    files.set(`/explorer/${name}`, { status: 200, type, body, headers });
  }
  const build = hash.digest("hex").slice(0, 12);

  const page = (root: string): Reply => ({
    status: 200,
    type: "text/html; charset=utf-8",
    headers: [...isolationHeaders, "cache-control", "no-store", "vary", "accept"],
    body: `<!doctype html>
<html lang="en" data-mode="${mode}" data-root="${root}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Graphweld</title>
<link rel="icon" href="${root}explorer/icon.svg?${build}">
<link rel="stylesheet" href="${root}explorer/app.css?${build}">
<script defer src="${root}explorer/app.js?${build}"></script>
<div id="app"></div>
<noscript>The explorer needs JavaScript.</noscript>
</html>
`,
  });
  return { files, page };
}
