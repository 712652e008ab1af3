import { copyFileSync, readdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { hashOf, readEntry, writeEntry } from "../../../src/compose/cache/entries.js";
import { scratchFolder } from "../../support/folder.js";

const [a, b, c] = ["a", "b", "c"].map((name) => hashOf(name));

it("gives back an entry unless it is changed, cut short, or another key's", async () => {
  const folder = scratchFolder();
  await writeEntry(folder, a, '"Größe"');
  expect(await readEntry(folder, a)).toBe('"Größe"');
  copyFileSync(join(folder, a), join(folder, b));
  expect(await readEntry(folder, b)).toBeUndefined();
  const whole = readFileSync(join(folder, a), "utf8");
  for (const damaged of [whole.replace("G", "g"), whole.slice(0, -1), ""]) {
    writeFileSync(join(folder, a), damaged);
    expect(await readEntry(folder, a)).toBeUndefined();
  }
});

it.each([
  { entries: 2, bytes: 1000 },
  { entries: 10, bytes: 140 },
])("drops the least used entry past %j, and no file of another's", async (limits) => {
  const folder = scratchFolder({ "notes.txt": "mine" });
  for (const [age, key] of [a, b].entries()) {
    await writeEntry(folder, key, "1", limits);
    utimesSync(join(folder, key), age, age);
  }
  await readEntry(folder, a);
  await writeEntry(folder, c, "1", limits);
  expect(readdirSync(folder).sort()).toEqual([a, c, "notes.txt"].sort());
});

it("stays whole under concurrent writers, and never writes through a link", async () => {
  const folder = scratchFolder({ "notes.txt": "mine" });
  symlinkSync(join(folder, "notes.txt"), join(folder, a));
  await writeEntry(folder, a, "0");
  const values = ["1", "2", "3", "4"].map((digit) => digit.repeat(100_000));
  await Promise.all(values.map((value) => writeEntry(folder, a, value)));
  expect(values).toContain(await readEntry(folder, a));
  expect(readFileSync(join(folder, "notes.txt"), "utf8")).toBe("mine");
});
