import { explainNetworkError, explainTimeout } from "../../diagnostics/network-fault.js";

/** Why a subgraph gave no schema, and what to do about it. */
export interface FetchFault {
  readonly code: "SUBGRAPH_UNREACHABLE" | "SUBGRAPH_INTROSPECTION_FAILED";
  readonly cause: string;
  readonly help: string;
}

export function networkFault(thrown: unknown): FetchFault {
  return { code: "SUBGRAPH_UNREACHABLE", ...explainNetworkError(thrown, "subgraph") };
}

export function timeoutFault(milliseconds: number): FetchFault {
  return {
    code: "SUBGRAPH_UNREACHABLE",
    cause: explainTimeout(milliseconds),
    help: "Check that the subgraph is healthy, or give it longer with introspection_timeout.",
  };
}

export function answerFault(cause: string, help: string): FetchFault {
  return { code: "SUBGRAPH_INTROSPECTION_FAILED", cause, help };
}

/** A cause may end in a server's own words, with or without their full stop. */
export function sentenceOf(text: string): string {
  return text.replace(/(?<![.?!…])$/, ".");
}

/** A fault's help names keys of `subgraphs.yaml`. This is the same help for a command that has flags in their place. */
export function helpWithFlags(help: string, address: string): string {
  return help
    .replace("introspection_headers", "--header")
    .replace("introspection_timeout", "--timeout")
    .replace("subgraph_url", address)
    .replace(/, or give its schema as a file/, "");
}
