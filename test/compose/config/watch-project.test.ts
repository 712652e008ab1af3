import { renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { watchProject } from "../../../src/compose/config/watch-project.js";
import { type Files, scratchFolder, writeFiles } from "../../support/folder.js";
import { configWith, httpServer, serviceAnswer } from "../../support/inputs.js";

/** `next` gives the texts of the next version, or its codes. */
function watching(files: Files, pollMs: number) {
  const folder = scratchFolder(files);
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const versions = watchProject(join(folder, "subgraphs.yaml"), { signal: stop.signal, pollMs })[
    Symbol.asyncIterator
  ]();
  const next = async () => {
    const { done, value } = await versions.next();
    if (done) return "done";
    const { project } = value;
    return project.ok ? project.value.subgraphs[0].sources.map(({ text }) => text) : project.diagnostics[0].code;
  };
  return { folder, next, stop };
}

it("follows saves, new files and the config through file events alone", async () => {
  const { folder, next, stop } = watching(
    { "subgraphs.yaml": configWith("file: s/**/*.graphql"), "s/a.graphql": "1" },
    600_000,
  );
  const afterChange = (change: () => void) => {
    setTimeout(change, 200);
    return next();
  };
  expect(await next()).toEqual(["1"]);

  const saveAtomically = () => {
    writeFiles(folder, { "s/a.tmp": "2" });
    renameSync(join(folder, "s/a.tmp"), join(folder, "s/a.graphql"));
  };
  expect(await afterChange(saveAtomically)).toEqual(["2"]);
  expect(await afterChange(() => writeFiles(folder, { "s/a.graphql": "3", "s/new/b.graphql": "4" }))).toEqual([
    "3",
    "4",
  ]);
  expect(await afterChange(() => writeFiles(folder, { "subgraphs.yaml": configWith("sdl: inline") }))).toEqual([
    "inline",
  ]);
  expect(await afterChange(() => stop.abort())).toBe("done");
});

it("starts with no config, and follows folders that vanish and links that move", async () => {
  const { folder, next } = watching({ "v1/a.graphql": "1", "v2/a.graphql": "2" }, 20);
  expect(await next()).toBe("FILE_NOT_FOUND");
  writeFiles(folder, { "subgraphs.yaml": configWith("file: live/*.graphql") });
  expect(await next()).toBe("GLOB_NO_MATCH");
  for (const version of ["1", "2"]) {
    symlinkSync(`v${version}`, join(folder, "next"));
    renameSync(join(folder, "next"), join(folder, "live"));
    expect(await next()).toEqual([version]);
  }
  rmSync(join(folder, "v2"), { recursive: true });
  expect(await next()).toBe("GLOB_NO_MATCH");
  writeFiles(folder, { "v2/b.graphql": "3" });
  expect(await next()).toEqual(["3"]);
});

it("ignores files that are not inputs", async () => {
  const { folder, next, stop } = watching({ "subgraphs.yaml": configWith("file: '*.graphql'"), "a.graphql": "1" }, 20);
  await next();
  writeFiles(folder, { "supergraph.json": "{}", ".#a.graphql": "" });
  setTimeout(() => stop.abort(), 400);
  expect(await next()).toBe("done");
});

it("asks again for a subgraph that was not ready", async () => {
  let requests = 0;
  const url = await httpServer((_request, response) =>
    response.writeHead(requests++ ? 200 : 503).end(serviceAnswer("up")),
  );
  const { next } = watching({ "subgraphs.yaml": configWith(`subgraph_url: ${url}`) }, 20);
  expect([await next(), await next()]).toEqual(["SUBGRAPH_INTROSPECTION_FAILED", ["up"]]);
});
