import { routingUrlFault } from "../compose/config/routing-url.js";
import { httpUrlFault } from "../config/http-url.js";
import { allOf, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { refuse } from "../diagnostics/problem.js";
import { type Draft, type DraftSubgraph, draftOf } from "./draft.js";

/** Running subgraphs, each as `NAME=URL`. None is contacted. Messages quote no argument, which may hold a secret. */
export function fromUrls(pairs: readonly string[]): Outcome<Draft> {
  const names = new Set<string>();
  const subgraphs = allOf(
    pairs.map((pair, index): Outcome<DraftSubgraph> => {
      const [, name, url = ""] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
      if (!name || name.includes("://")) {
        const help = "Give one file, or a pair such as users=http://localhost:4001/graphql for each subgraph.";
        return refuse("USAGE", `Argument ${index + 1} is not NAME=URL.`, { help });
      }
      if (names.has(name))
        return refuse("USAGE", `${name} is named twice.`, { help: "Give each subgraph its own name." });
      names.add(name);
      const fault = httpUrlFault(url) ?? routingUrlFault(url);
      if (fault) return refuse("USAGE", `The URL of ${name} ${fault.message}.`, { help: fault.help });
      return succeed({ name, url, files: [] });
    }),
  );
  return subgraphs.ok ? succeed(draftOf(subgraphs.value)) : subgraphs;
}
