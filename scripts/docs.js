// Writes the reference pages under docs/ and the JSON Schemas under schemas/ from the built product.
import { writeFileSync } from "node:fs";
import { referencePages } from "./docs/pages.js";

for (const [file, text] of Object.entries(referencePages())) {
  writeFileSync(new URL(`../${file}`, import.meta.url), text);
  console.log(`Wrote ${file}.`);
}
