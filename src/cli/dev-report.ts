import { countChanges } from "../check/summary.js";
import type { DevEvent } from "../dev/events.js";
import type { SubgraphState, SubgraphStatus } from "../dev/observer.js";
import { hasErrors } from "../diagnostics/diagnostic.js";
import { countOf, firstOf } from "../diagnostics/wording.js";
import type { Report } from "./report.js";

const MAX_NAMED = 8;

const headings: Readonly<Record<SubgraphState, string>> = { live: "Live", mocked: "Mocked", down: "Down" };

function describeStates(changed: readonly SubgraphStatus[]): string {
  const sentences = Object.entries(headings).flatMap(([state, heading]) => {
    const names = changed.filter((status) => status.state === state).map(({ name }) => name);
    return names.length > 0 ? `${heading}: ${firstOf(names, MAX_NAMED)}.` : [];
  });
  return sentences.join(" ");
}

function contentOf(event: DevEvent): Pick<Report, "data" | "summary" | "changes"> {
  switch (event.event) {
    case "listening": {
      const { origin, port } = event.address;
      const url = `${origin}/graphql`;
      return { data: { url, port }, summary: `Listening on ${url}, with the explorer at ${origin}/. Ctrl-C stops.` };
    }
    case "serving": {
      const { version, subgraphs, changes, durationMs } = event;
      const what = changes ? countChanges(changes) : countOf(subgraphs.length, "subgraph");
      return {
        changes,
        data: { version, subgraphs },
        summary: `Serving version ${version}: ${what} (${durationMs} ms).`,
      };
    }
    case "refused": {
      const { version = null, diagnostics } = event;
      const errors = countOf(diagnostics.filter(({ severity }) => severity === "error").length, "error");
      const state = version ? `Version ${version} keeps serving.` : "Nothing is served until that is fixed.";
      return { data: { version }, summary: `${errors}. ${state}` };
    }
    case "settings": {
      const { file, isApplied } = event;
      return { data: { file }, summary: isApplied ? `Applied ${file}.` : `The earlier settings of ${file} stay.` };
    }
    case "subgraphs":
      return { data: { subgraphs: event.subgraphs }, summary: describeStates(event.changed) };
    case "log":
      return {};
  }
}

export function reportOfEvent(event: DevEvent): Report {
  const { diagnostics } = event;
  const content = contentOf(event);
  return { ...content, ok: !hasErrors(diagnostics), diagnostics, data: { event: event.event, ...content.data } };
}
