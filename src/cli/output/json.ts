import type { JudgedChange } from "../../check/changes/change.js";
import type { Diagnostic, Location } from "../../diagnostics/diagnostic.js";
import type { Report } from "../report.js";
import { jsonLine } from "./job-log.js";

/** The version of the JSON documents that commands print. */
const OUTPUT_FORMAT = 1;

function placeOf({ subgraph, file, line, column, revision }: Location): object {
  return { subgraph, file, line, column, revision };
}

function diagnosticOf({ code, severity, message, coordinate, locations, query, help }: Diagnostic): object {
  return { code, severity, message, coordinate, locations: locations.map(placeOf), query, help };
}

function changeOf(change: JudgedChange): object {
  const { code, criticality, coordinate, message, status, from, to, reason, contract, contracts } = change;
  const operations = change.operations?.map(({ name, location: { file, line, column } }) => ({
    name: name ?? null,
    file,
    line,
    column,
  }));
  const locations = change.locations.map(placeOf);
  return {
    code,
    criticality,
    coordinate,
    message,
    locations,
    status,
    from,
    to,
    contract,
    contracts,
    reason,
    operations,
  };
}

/** One document on one line, without what only code frames need. */
export function renderJson({ ok, diagnostics, changes, data }: Report): string {
  return jsonLine({
    format: OUTPUT_FORMAT,
    ok,
    diagnostics: diagnostics.map(diagnosticOf),
    changes: changes?.map(changeOf),
    ...data,
  });
}
