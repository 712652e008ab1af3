import type { JudgedChange } from "../check/changes/change.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Address } from "../gateway/server/listen.js";
import type { SubgraphStatus } from "./observer.js";

/** What `dev` tells its user. */
export type DevEvent = { readonly diagnostics: readonly Diagnostic[] } & (
  | { readonly event: "listening"; readonly address: Address }
  | {
      readonly event: "serving";
      readonly version: string;
      readonly subgraphs: readonly string[];
      /** Against the version before. Undefined for the first. */
      readonly changes: readonly JudgedChange[] | undefined;
      readonly durationMs: number;
    }
  /** `version` is the one that keeps serving. */
  | { readonly event: "refused"; readonly version: string | undefined }
  | { readonly event: "settings"; readonly file: string; readonly isApplied: boolean }
  | {
      readonly event: "subgraphs";
      readonly subgraphs: readonly SubgraphStatus[];
      readonly changed: readonly SubgraphStatus[];
    }
  | { readonly event: "log" }
);

export type Tell = (event: DevEvent) => void;
