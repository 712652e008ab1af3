import type { Diagnostic, Location } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";

/** GraphQL text from a client's file: all of it, one template in it, or one entry of a manifest. */
export interface Snippet {
  readonly text: string;
  /** From an offset in `text` to the place in the file. */
  locate(offset: number, length?: number): Location;
  /** A persisted query brings every fragment that it uses, and lends none. */
  readonly isWhole: boolean;
}

export interface Extracted {
  readonly snippets: readonly Snippet[];
  /** Where the file may hold operations that could not be read. */
  readonly gaps: readonly Diagnostic[];
}

export function gap(message: string, location: Location, help: string): Diagnostic {
  return problem("OPERATION_UNREADABLE", message, { severity: "warning", locations: [location], help });
}
