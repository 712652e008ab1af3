import type { ReactNode } from "react";
import type { Entity } from "../../src/dev/page/state.js";
import { useArrowKeys } from "../arrow-keys.js";
import { NodeButton } from "./node-button.js";

/** What each subgraph has of an entity. */
export function EntityTable({ entity }: { readonly entity: Entity }): ReactNode {
  const group = useArrowKeys<HTMLTableElement>();
  return (
    <table className="entity-table" {...group}>
      <thead>
        <tr>
          <th>Subgraph</th>
          <th>Keys</th>
          <th>Fields</th>
        </tr>
      </thead>
      <tbody>
        {entity.parts.map(({ subgraph, keys, resolvable, fields }) => (
          <tr key={subgraph}>
            <td>
              <NodeButton kind="subgraph" name={subgraph} />
            </td>
            <td>
              {keys.map((key) => (
                <code key={key}>{key}</code>
              ))}
              {!resolvable && <span className="muted">only refers to it</span>}
            </td>
            <td>
              <code>{fields.join(", ")}</code>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
