import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { createInterface } from "node:readline";
import { bin } from "../measure.js";
import { chooseTarget, faultyEdits, localEdits, wideEdits } from "./edits.js";
import { timeCompose } from "./processes.js";

/** Starts `compose --watch` on the graph in `cwd`. Each `round` makes every edit once, and checks its result. */
export async function startWatch(cwd, cacheFolder) {
  const { file, type } = chooseTarget(cwd);
  const args = [bin, "compose", "--watch", "--format", "json", "--out", "watched.json", "--cache-dir", cacheFolder];
  const child = spawn(process.execPath, args, { cwd, stdio: ["ignore", "pipe", "inherit"], timeout: 3_600_000 });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let sdl = readFileSync(join(cwd, file), "utf8");
  let count = 0;

  async function nextReport() {
    const { value } = await lines.next();
    assert(value, "compose --watch ended.");
    return JSON.parse(value);
  }

  async function save(text) {
    const start = performance.now();
    writeFileSync(join(cwd, file), text);
    const report = await nextReport();
    return { report, seconds: (performance.now() - start) / 1000 };
  }

  async function timeEdit(name, edit) {
    sdl = edit(sdl, type, ++count);
    const saved = await save(sdl);
    assert(saved.report.ok, `${name} does not compose: ${saved.report.diagnostics[0]?.message}`);
    const watched = readFileSync(join(cwd, "watched.json"), "utf8");
    const full = timeCompose(["--no-cache"], cwd);
    assert(watched === full.written, `After ${name}, the artifact differs from that of --no-cache.`);
    assert.deepEqual(saved.report.diagnostics, JSON.parse(full.stdout).diagnostics);
    return saved;
  }

  async function timeFault(name, edit) {
    const saved = await save(edit(sdl, type, ++count));
    const errors = saved.report.diagnostics.filter(({ severity }) => severity === "error");
    assert.equal(errors[0]?.locations[0]?.file, posix.normalize(file), `${name} was not reported in its file.`);
    let { report } = await save(sdl);
    while (!report.ok) report = await nextReport();
    return saved;
  }

  const stop = () => child.kill("SIGKILL");
  if (!(await nextReport()).ok) {
    stop();
    assert.fail("The graph does not compose.");
  }
  return {
    stop,
    async round(samples) {
      for (const [name, edit] of Object.entries({ ...localEdits, ...wideEdits }))
        samples.add(`watch, ${name}`, await timeEdit(name, edit));
      for (const [name, edit] of Object.entries(faultyEdits))
        samples.add(`watch, ${name}`, await timeFault(name, edit));
    },
  };
}
