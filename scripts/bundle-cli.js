// Bundles the compiled command line into dist/bundle. Node.js spends more time on finding modules than on running them.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { noticesOf } from "./licences.js";

/** In dist. */
export const CLI_FOLDER = "bundle";

/** Every command loads these, and none of their objects reaches a user's code. `graphql` must stay one copy. */
const INLINED = /^(commander|yaml|zod)(\/|$)/;

/** Before it imports a CommonJS package, Node.js scans the package's files for exports. `require` is spared that. */
const REQUIRED = /^(graphql|@apollo\/(composition|federation-internals))$/;

/** A user waits while these threads load, so they are bundled too, under their own file names. */
const THREADS = ["./dist/compose/worker/compose-thread.js", "./dist/dev/graph/dev-thread.js"];

const requirePackages = (root) => ({
  name: "require-packages",
  setup(build) {
    build.onResolve({ filter: REQUIRED }, ({ path, namespace }) =>
      namespace === "required" ? { path, external: true } : { path, namespace: "required" },
    );
    build.onLoad({ filter: /./, namespace: "required" }, ({ path }) => {
      const names = Object.keys(createRequire(join(root, "package.json"))(path));
      const exports = names.map((name) => `export const ${name} = /* @__PURE__ */ (() => all.${name})();`);
      return { contents: [`const all = require(${JSON.stringify(path)});`, ...exports].join("\n") };
    });
  },
});

/** Other threads, templates and the explorer are found from the place that a module had before it was bundled. */
const keepPlaces = (root, outdir) => ({
  name: "keep-places",
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
      kind === "entry-point" || INLINED.test(path) ? undefined : { path, external: true },
    );
    build.onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!path.startsWith(join(root, "dist", sep))) return undefined;
      const place = JSON.stringify(relative(outdir, path).replaceAll(sep, "/"));
      const contents = readFileSync(path, "utf8")
        // Only from a namespace import can esbuild leave out what is unused, which is most of zod.
        .replace('import { z } from "zod"', 'import * as z from "zod"')
        .replace(/(?:"\.\/([\w.-]+)", )?import\.meta\.url/g, (found, sibling) =>
          THREADS.some((thread) => basename(thread) === sibling)
            ? found
            : found.replace("import.meta.url", `new URL(${place}, import.meta.url).href`),
        );
      return { contents };
    });
  },
});

export async function bundleCli(root) {
  const outdir = join(root, "dist", CLI_FOLDER);
  // Imported late: on a fresh clone, this file is loaded before anything is installed.
  const { build } = await import("esbuild");
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["./dist/cli/main.js", ...THREADS],
    entryNames: "[name]",
    outdir,
    bundle: true,
    // What a command imports on demand stays a file of its own.
    splitting: true,
    metafile: true,
    format: "esm",
    platform: "node",
    target: "node20",
    banner: {
      js: 'import { createRequire as requireAt } from "node:module"; const require = requireAt(import.meta.url);',
    },
    plugins: [requirePackages(root), keepPlaces(root, outdir)],
    logLevel: "error",
  });
  const written = new Set(Object.keys(metafile.outputs).map((file) => basename(file)));
  for (const file of readdirSync(outdir)) if (!written.has(file)) rmSync(join(outdir, file));
  writeFileSync(join(outdir, "licenses.txt"), noticesOf(root, metafile, "This folder holds code of these packages."));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await bundleCli(process.cwd());
