import { type ReactNode, useState } from "react";
import { useArrowKeys } from "./arrow-keys.js";
import { Conflicts } from "./conflicts/conflicts.js";
import { useDevState } from "./gateway.js";
import { Header } from "./header.js";
import { MapView } from "./map/map-view.js";
import { PlanPanel } from "./plan/plan-panel.js";
import { QueryEditor } from "./query/query-editor.js";
import { StateSummary } from "./subgraph-state.js";

const views = ["Query", "Map"] as const;
type View = (typeof views)[number];

export function DevApp(): ReactNode {
  const { graph, conflicts, subgraphs, operation, isLost } = useDevState();
  const [view, setView] = useState<View>("Query");
  const tabs = useArrowKeys<HTMLDivElement>();
  // A hidden view keeps its size, because the editors measure their text even then.
  const panel = (name: View) => ({ id: name, role: "tabpanel", "aria-label": name, inert: view !== name });

  return (
    <>
      <Header version={graph?.version} isLost={isLost}>
        <div className="views" role="tablist" aria-label="Views" {...tabs}>
          {views.map((name) => (
            <button
              key={name}
              type="button"
              role="tab"
              aria-controls={name}
              aria-selected={view === name}
              onFocus={() => setView(name)}
              onClick={() => setView(name)}
            >
              {name}
            </button>
          ))}
        </div>
        <Conflicts diagnostics={conflicts} servedVersion={graph?.version} />
        <StateSummary statuses={subgraphs} />
      </Header>
      <main>
        <div className="view" {...panel("Query")}>
          <QueryEditor version={graph?.version} />
          <PlanPanel trace={operation} />
        </div>
        <div className="view" {...panel("Map")}>
          {view === "Map" && <MapView graph={graph} statuses={subgraphs} />}
        </div>
      </main>
    </>
  );
}
