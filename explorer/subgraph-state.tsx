import type { ReactNode } from "react";
import type { SubgraphState, SubgraphStatus } from "../src/dev/observer.js";

const states: readonly SubgraphState[] = ["live", "mocked", "down"];

/** Each state has a shape as well as a colour. */
export function StateMark({ state }: { readonly state: SubgraphState | undefined }): ReactNode {
  return <span className="mark" data-state={state} aria-hidden="true" />;
}

/** How many subgraphs are in each state. It is the key to the marks, too. */
export function StateSummary({ statuses }: { readonly statuses: readonly SubgraphStatus[] }): ReactNode {
  return (
    <ul className="summary" aria-label="Subgraph states">
      {states.map((state) => {
        const count = statuses.filter((status) => status.state === state).length;
        return (
          count > 0 && (
            <li key={state}>
              <StateMark state={state} />
              {count} {state}
            </li>
          )
        );
      })}
    </ul>
  );
}
