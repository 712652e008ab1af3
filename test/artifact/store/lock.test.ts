import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { lockStore } from "../../../src/artifact/store/lock.js";
import { changeStore } from "../../../src/artifact/store/write-store.js";
import { succeed } from "../../../src/diagnostics/diagnostic.js";
import { repositoryRoot } from "../../support/cli.js";
import { scratchFolder } from "../../support/folder.js";

const counter = `
  import { readFileSync, writeSync } from "node:fs";
  import { changeStore } from "${pathToFileURL(join(repositoryRoot, "dist/artifact/store/write-store.js"))}";
  const [store, name] = process.argv.slice(1);
  for (let n = 0; ; n += 1) {
    const { ok } = await changeStore(store, async (writer) => {
      await writer.write("list", JSON.stringify([...JSON.parse(readFileSync(store + "/list", "utf8")), name + n]));
      return { ok: true };
    });
    writeSync(1, (ok ? name + n : "failed") + " ");
  }`;

it("loses no write among processes that race and are killed at any point", async () => {
  const store = scratchFolder({ list: "[]" });
  const confirmed = [];
  async function writeUntilKilled(name, count) {
    const child = spawn(process.execPath, ["--input-type=module", "-e", counter, store, name], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    onTestFinished(() => void child.kill("SIGKILL"));
    let output = "";
    child.stdout.on("data", (text) => {
      output += text;
      if (output.split(" ").length > count) setTimeout(() => child.kill("SIGKILL"), count % 4);
    });
    await once(child, "close");
    confirmed.push(...output.trim().split(" "));
  }
  await Promise.all(
    ["a", "b", "c"].map(async (lane) => {
      for (let round = 1; round <= 4; round += 1) await writeUntilKilled(`${lane}${round}-`, round * 3);
    }),
  );

  const list = JSON.parse(readFileSync(join(store, "list"), "utf8"));
  expect(confirmed.length).toBeGreaterThanOrEqual(90);
  expect(confirmed.filter((entry) => !list.includes(entry))).toEqual([]);
  await changeStore(store, async () => succeed(undefined));
  expect(readdirSync(store)).toEqual(["list"]);
});

it("lets a holder that was evicted change nothing, and runs its change again", async () => {
  const store = scratchFolder();
  let attempts = 0;
  const outcome = await changeStore(store, async (writer) => {
    attempts += 1;
    if (attempts === 1) await (await lockStore(store, 0)).release();
    await writer.write(`attempt-${attempts}`, "");
    return succeed(undefined);
  });
  expect([outcome.ok, readdirSync(store)]).toEqual([true, ["attempt-2"]]);
});
