import { type ReactNode, useContext, useState } from "react";
import { useArrowKeys } from "../arrow-keys.js";
import { MapContext, NodeButton } from "./node-button.js";
import { isNode, type MapNode, type Slice } from "./slice.js";

const ROW_PIXELS = 52;
/** With more on either side, the lines could not be followed. */
const MAX_ROWS = 12;

export const fitsDiagram = ({ subgraphs, entities }: Slice) => Math.max(subgraphs.length, entities.length) <= MAX_ROWS;

/** Subgraphs on the left, entities on the right, and a line wherever one has the other. */
export function Diagram({ slice }: { readonly slice: Slice }): ReactNode {
  const { statuses, chosen } = useContext(MapContext);
  const [pointed, point] = useState<MapNode>();
  const group = useArrowKeys<HTMLDivElement>();
  const lit = pointed ?? chosen;
  const { subgraphs } = slice;
  const leftOf = (name: string) => (subgraphs.indexOf(name) + 0.5) / subgraphs.length;
  // An entity stands near the middle of its subgraphs, so that few lines cross.
  const entities = slice.entities
    .map((entity) => ({
      ...entity,
      middle: entity.parts.reduce((sum, part) => sum + leftOf(part.subgraph), 0) / entity.parts.length,
    }))
    .toSorted((a, b) => a.middle - b.middle);

  function node(target: MapNode, note: string | undefined): ReactNode {
    const enter = () => point(target);
    const leave = () => point(undefined);
    return (
      <NodeButton
        key={target.name}
        {...target}
        note={note}
        onPointerEnter={enter}
        onFocus={enter}
        onPointerLeave={leave}
        onBlur={leave}
      />
    );
  }

  return (
    <>
      <div className="diagram" style={{ height: Math.max(subgraphs.length, entities.length) * ROW_PIXELS }} {...group}>
        <div>{subgraphs.map((name) => node({ kind: "subgraph", name }, statuses.get(name)?.state))}</div>
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
          {entities.flatMap(({ name, parts }, row) =>
            parts.map(({ subgraph, resolvable }) => {
              const [from, to] = [leftOf(subgraph), (row + 0.5) / entities.length];
              const isLit = isNode(lit, "entity", name) || isNode(lit, "subgraph", subgraph);
              return (
                <path
                  key={`${name} ${subgraph}`}
                  d={`M0 ${from}C.5 ${from} .5 ${to} 1 ${to}`}
                  data-lit={isLit}
                  data-resolvable={resolvable}
                />
              );
            }),
          )}
        </svg>
        <div>
          {entities.map(({ name, parts }) => node({ kind: "entity", name }, parts.flatMap(({ keys }) => keys)[0]))}
        </div>
      </div>
      <p className="muted legend">
        {entities.length > 0
          ? "A solid line: the subgraph resolves the entity by a key. A dashed line: it only refers to it."
          : "No entity joins anything here."}
      </p>
    </>
  );
}
