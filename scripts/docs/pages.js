import { codesPage } from "./codes.js";
import { commandsPage } from "./commands.js";

/** The text of each generated page, by its path in the repository. */
export function referencePages() {
  return {
    "docs/commands.md": commandsPage(),
    "docs/codes.md": codesPage(),
  };
}
