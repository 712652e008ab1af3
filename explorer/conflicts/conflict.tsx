import type { ReactNode } from "react";
import type { Diagnostic, Location } from "../../src/diagnostics/diagnostic.js";

function Place({
  location: { file, line, column, subgraph, label, excerpt },
}: {
  readonly location: Location;
}): ReactNode {
  return (
    <figure>
      <figcaption>
        <code>{`${file}:${line}:${column}`}</code> <span className="muted">{label ?? subgraph}</span>
      </figcaption>
      {excerpt && (
        <pre>
          <span className="line-number">{line}</span>
          {excerpt.text.slice(0, excerpt.start)}
          <mark>{excerpt.text.slice(excerpt.start, excerpt.start + excerpt.length)}</mark>
          {excerpt.text.slice(excerpt.start + excerpt.length)}
        </pre>
      )}
    </figure>
  );
}

export function Conflict({
  diagnostic: { code, message, locations, query, help },
}: {
  readonly diagnostic: Diagnostic;
}): ReactNode {
  return (
    <article>
      <code className="conflict-code">{code}</code>
      <h3>{message}</h3>
      {locations.map((location) => (
        <Place key={JSON.stringify(location)} location={location} />
      ))}
      {query && (
        <figure>
          <figcaption className="muted">An operation that shows it</figcaption>
          <pre>{query}</pre>
        </figure>
      )}
      {help && (
        <p>
          <b>Help:</b> {help}
        </p>
      )}
    </article>
  );
}
