import "./map.css";
import { memo, type ReactNode, useEffect, useRef, useState } from "react";
import type { SubgraphStatus } from "../../src/dev/observer.js";
import type { GraphMap } from "../../src/dev/page/state.js";
import { counted } from "../wording.js";
import { Diagram, fitsDiagram } from "./diagram.js";
import { Directory } from "./directory.js";
import { EntityTable } from "./entity-table.js";
import { Joins } from "./joins.js";
import { MapContext } from "./node-button.js";
import { isEmpty, type MapNode, type Slice, search, sliceOf, surroundingsOf } from "./slice.js";

function Picture({ slice, chosen }: { readonly slice: Slice; readonly chosen: MapNode | undefined }): ReactNode {
  if (isEmpty(slice)) return <p className="empty">No subgraph or entity has that in its name.</p>;
  const entity = chosen?.kind === "entity" ? slice.entities[0] : undefined;
  return (
    <>
      {fitsDiagram(slice) ? <Diagram slice={slice} /> : !entity && <Joins slice={slice} />}
      {entity && <EntityTable entity={entity} />}
    </>
  );
}

function captionOf(
  { subgraphs, entities }: Slice,
  chosen: MapNode | undefined,
  status: SubgraphStatus | undefined,
): string {
  const entityCount = counted(entities.length, "entity", "entities");
  if (!chosen) return `${counted(subgraphs.length, "subgraph")} · ${entityCount}`;
  if (chosen.kind === "entity") return `An entity in ${counted(subgraphs.length, "subgraph")}`;
  return [status?.state, status?.url, entityCount].filter(Boolean).join(" · ");
}

interface MapViewProps {
  readonly graph: GraphMap | null;
  readonly statuses: readonly SubgraphStatus[];
}

/** The subgraphs and the entities that join them, narrowed by a search or a choice. */
export const MapView = memo(function MapView({ graph, statuses: list }: MapViewProps): ReactNode {
  const [text, setText] = useState("");
  const [wanted, choose] = useState<MapNode>();
  const canvas = useRef<HTMLElement>(null);
  // A choice in the picture replaces the button that had the focus.
  useEffect(() => {
    if (wanted && document.activeElement === document.body) canvas.current?.focus();
  }, [wanted]);
  if (!graph) return <p className="empty">The map appears once the graph composes.</p>;

  const statuses = new Map(list.map((status) => [status.name, status]));
  const found = search(graph, statuses, text);
  const chosen = wanted && !isEmpty(sliceOf(graph, wanted)) ? wanted : undefined;
  const slice = surroundingsOf(graph, chosen ? sliceOf(graph, chosen) : found);
  function find(next: string): void {
    setText(next);
    choose(undefined);
  }

  return (
    <MapContext value={{ statuses, chosen, choose }}>
      <div className="map">
        <aside>
          <input
            type="search"
            aria-label="Search the map"
            placeholder="Search by name or state"
            value={text}
            onChange={({ target }) => find(target.value)}
          />
          <Directory found={found} />
        </aside>
        <section key={JSON.stringify(chosen ?? text)} ref={canvas} className="canvas" aria-label="Joins" tabIndex={-1}>
          <header>
            <div>
              <h2>{chosen?.name ?? (text.trim() ? `Around “${text.trim()}”` : "The whole graph")}</h2>
              <p className="muted">{captionOf(slice, chosen, chosen && statuses.get(chosen.name))}</p>
            </div>
            {(chosen || text) && (
              <button type="button" className="plain-button" onClick={() => find("")}>
                Show all
              </button>
            )}
          </header>
          <Picture slice={slice} chosen={chosen} />
        </section>
      </div>
    </MapContext>
  );
});
