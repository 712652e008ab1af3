import { codesPage } from "./codes.js";
import { commandsPage } from "./commands.js";
import { configPage } from "./config.js";
import { jsonSchemaFiles } from "./json-schemas.js";

/** The text of each generated page and JSON Schema, by its path in the repository. */
export function referencePages() {
  return {
    "docs/commands.md": commandsPage(),
    "docs/config.md": configPage(),
    "docs/codes.md": codesPage(),
    ...jsonSchemaFiles(),
  };
}
