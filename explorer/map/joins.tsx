import { type ReactNode, useContext } from "react";
import type { Entity } from "../../src/dev/page/state.js";
import { useArrowKeys } from "../arrow-keys.js";
import { counted } from "../wording.js";
import { MapContext, NodeButton } from "./node-button.js";
import { isNode, type Slice } from "./slice.js";

/** So that one entity that is everywhere does not push the others off the screen. */
const MAX_IN_ROW = 14;

function Join({ entity: { name, parts } }: { readonly entity: Entity }): ReactNode {
  const { chosen, choose } = useContext(MapContext);
  const shown = parts.filter(({ subgraph }, index) => index < MAX_IN_ROW || isNode(chosen, "subgraph", subgraph));
  return (
    <li>
      <NodeButton kind="entity" name={name} note={`${parts.length}`} />
      <div className="chips">
        {shown.map(({ subgraph }) => (
          <NodeButton key={subgraph} kind="subgraph" name={subgraph} />
        ))}
        {shown.length < parts.length && (
          <button type="button" className="plain-button" onClick={() => choose({ kind: "entity", name })}>
            {parts.length - shown.length} more
          </button>
        )}
      </div>
    </li>
  );
}

/** For a slice too large to draw with lines: a row for each entity, with the subgraphs that it joins. */
export function Joins({ slice: { subgraphs, entities } }: { readonly slice: Slice }): ReactNode {
  const group = useArrowKeys<HTMLDivElement>();
  const shared = entities.filter(({ parts }) => parts.length > 1);
  const lone = entities.filter(({ parts }) => parts.length === 1);
  const joined = new Set(shared.flatMap(({ parts }) => parts.map(({ subgraph }) => subgraph)));
  const apart = subgraphs.filter((name) => !joined.has(name));
  const rest = (heading: string, kind: "subgraph" | "entity", names: readonly string[]) =>
    names.length > 0 && (
      <>
        <h3>{heading}</h3>
        <div className="chips">
          {names.map((name) => (
            <NodeButton key={name} kind={kind} name={name} />
          ))}
        </div>
      </>
    );
  return (
    <div className="joins" {...group}>
      <ul>
        {shared.map((entity) => (
          <Join key={entity.name} entity={entity} />
        ))}
      </ul>
      {rest(`${counted(apart.length, "subgraph")} with no shared entity`, "subgraph", apart)}
      {rest(
        `${counted(lone.length, "entity", "entities")} in one subgraph only`,
        "entity",
        lone.map(({ name }) => name),
      )}
    </div>
  );
}
