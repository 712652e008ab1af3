import type { Subgraph } from "@apollo/federation-internals";
import type { ASTNode } from "graphql";
import type { Code } from "../../diagnostics/codes/index.js";
import type { Finding } from "../composer/run-composer.js";
import type { Element, SchemaIndex } from "../sdl/schema-index.js";

/** One of the composer's findings, with all that is needed to explain it. */
export interface Conflict extends Finding {
  /** Empty when the finding is about no one element. */
  readonly coordinate: string;
  readonly index: SchemaIndex;
  readonly merged: readonly Subgraph[];
}

export interface Side {
  readonly node: ASTNode | undefined;
  readonly label?: string | undefined;
}

/** Whatever is left out comes from the composer's finding and the registry of codes. */
export interface Explanation {
  /** For a finding that the composer gave no rule of its own. */
  readonly code?: Code;
  readonly message?: string;
  readonly coordinate?: string;
  readonly sides?: readonly Side[];
  readonly query?: string;
  readonly help?: string | undefined;
}

export type Explainer = (conflict: Conflict) => Explanation;

export function sideAt(element: Element | undefined, label?: string): Side {
  return { node: element?.node, label };
}
