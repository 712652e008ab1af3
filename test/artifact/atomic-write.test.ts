import { lstatSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { writeAtomically } from "../../src/artifact/atomic-write.js";
import { scratchFolder } from "../support/folder.js";
import { placesOf } from "../support/inputs.js";

it("writes through links, also before their target exists", async () => {
  const folder = scratchFolder({ "deep/shared/keep": "" });
  symlinkSync("deep/shared", join(folder, "shared"));
  symlinkSync("shared/next.json", join(folder, "out.json"));
  symlinkSync("../live.json", join(folder, "shared/next.json"));
  for (const content of ["first", "second"]) {
    await writeAtomically(join(folder, "out.json"), content);
    expect(lstatSync(join(folder, "out.json")).isSymbolicLink()).toBe(true);
    expect(readFileSync(join(folder, "deep/live.json"), "utf8")).toBe(content);
  }
});

it("refuses a link that leads to itself", async () => {
  const path = join(scratchFolder(), "out.json");
  symlinkSync("out.json", path);
  expect(placesOf(await writeAtomically(path, "text"))).toEqual(["FILE_UNWRITABLE"]);
});
