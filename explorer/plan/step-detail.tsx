import { parse, print } from "graphql";
import type { ReactNode } from "react";
import type { TracedStep } from "../../src/dev/observer.js";

/** Text that was cut short does not parse, and is shown as it came. */
function tidied(text: string, tidy: (text: string) => string): string {
  try {
    return tidy(text);
  } catch {
    return text;
  }
}

/** Variables are indented only if that changes no value: parsing rounds a large integer. */
function indentJson(text: string): string {
  const value: unknown = JSON.parse(text);
  return JSON.stringify(value) === text ? JSON.stringify(value, null, 2) : text;
}

/** What a step sent to its subgraph. */
export function StepDetail({ step: { id, subgraph, query, request } }: { readonly step: TracedStep }): ReactNode {
  const variables = request?.variables ?? "";
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: It scrolls, so the keyboard must reach it.
    <section key={id} className="step-detail" aria-label="Sub-query" tabIndex={0}>
      <h3>{request ? `Sent to ${subgraph}` : `Not sent to ${subgraph}: there was nothing to fetch`}</h3>
      <pre>{tidied(request?.query ?? query, (text) => print(parse(text)))}</pre>
      {variables !== "" && variables !== "{}" && (
        <>
          <h3>Variables</h3>
          <pre>{tidied(variables, indentJson)}</pre>
        </>
      )}
    </section>
  );
}
