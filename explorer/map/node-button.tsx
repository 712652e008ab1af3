import { type ComponentProps, createContext, type ReactNode, useContext } from "react";
import { StateMark } from "../subgraph-state.js";
import { isNode, type MapNode, type Statuses } from "./slice.js";

interface MapControls {
  readonly statuses: Statuses;
  readonly chosen: MapNode | undefined;
  choose(node: MapNode): void;
}

export const MapContext = createContext<MapControls>({ statuses: new Map(), chosen: undefined, choose() {} });

interface NodeButtonProps extends MapNode, Omit<ComponentProps<"button">, "name"> {
  /** Shown after the name. */
  readonly note?: string | undefined;
}

/** A subgraph with its state, or an entity. Pressing it narrows the map to it. */
export function NodeButton({ kind, name, note, ...rest }: NodeButtonProps): ReactNode {
  const { statuses, chosen, choose } = useContext(MapContext);
  const state = kind === "subgraph" ? statuses.get(name)?.state : undefined;
  const label = `${name}, ${state ?? kind}`;
  return (
    <button
      type="button"
      className={`node ${kind}`}
      title={label}
      aria-label={label}
      aria-current={isNode(chosen, kind, name)}
      onClick={() => choose({ kind, name })}
      {...rest}
    >
      {kind === "subgraph" && <StateMark state={state} />}
      <span className="node-name">{name}</span>
      {note && <span className="node-note">{note}</span>}
    </button>
  );
}
