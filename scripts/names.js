// Adds the built product's public names to the list that the tests hold it to. `--print` only prints them.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { declaredNames } from "./names/declared.js";
import { observedNames } from "./names/observed.js";

const list = new URL("../test/compatibility/names.txt", import.meta.url);
const linesOf = (names) => `${[...new Set(names)].sort().join("\n")}\n`;
const current = [...(await declaredNames()), ...(await observedNames())];

if (process.argv.includes("--print")) process.stdout.write(linesOf(current));
else {
  const listed = existsSync(list) ? readFileSync(list, "utf8").split("\n").filter(Boolean) : [];
  writeFileSync(list, linesOf([...listed, ...current]));
  console.log(`Added ${new Set([...listed, ...current]).size - listed.length} names.`);
}
