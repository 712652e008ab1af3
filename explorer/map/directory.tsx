import { type ReactNode, useContext } from "react";
import { useArrowKeys } from "../arrow-keys.js";
import { MapContext, NodeButton } from "./node-button.js";
import type { Slice } from "./slice.js";

/** The names that the search found. */
export function Directory({ found: { subgraphs, entities } }: { readonly found: Slice }): ReactNode {
  const { statuses } = useContext(MapContext);
  const group = useArrowKeys<HTMLElement>();
  return (
    <nav className="directory" aria-label="Subgraphs and entities" {...group}>
      {subgraphs.length > 0 && <h3>Subgraphs</h3>}
      {subgraphs.map((name) => (
        <NodeButton key={name} kind="subgraph" name={name} note={statuses.get(name)?.state} />
      ))}
      {entities.length > 0 && <h3>Entities</h3>}
      {entities.map(({ name, parts }) => (
        <NodeButton key={name} kind="entity" name={name} note={`in ${parts.length}`} />
      ))}
    </nav>
  );
}
