import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

/** Deletes compiled files whose source is gone. The compiler leaves them, and they would be packed. */
export function removeStaleOutput(sourceFolder, outputFolder, kept = []) {
  for (const entry of readdirSync(outputFolder, { withFileTypes: true })) {
    if (kept.includes(entry.name)) continue;
    const output = join(outputFolder, entry.name);
    const source = join(sourceFolder, entry.name.replace(/\.(js|d\.ts)$/, ".ts"));
    if (!existsSync(source)) rmSync(output, { recursive: true });
    else if (entry.isDirectory()) removeStaleOutput(source, output);
  }
}
