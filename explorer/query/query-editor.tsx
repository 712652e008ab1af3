import { GraphiQL } from "graphiql";
import { type KeyboardEvent, memo, type ReactNode, useMemo } from "react";
import { routeUrl } from "../gateway.js";
import { createFetcher } from "./fetcher.js";

const WELCOME = `# Ctrl-Space completes, and Ctrl-Enter runs.
# Escape leaves the editor.

{
  __typename
}
`;

/** The editors indent on Tab, so without this the keyboard could not get out of them. */
function leaveEditorOnEscape({ key, target, currentTarget }: KeyboardEvent): void {
  const editor = target instanceof HTMLTextAreaElement && target.closest(".CodeMirror");
  // Escape closes an open list of completions first.
  if (key !== "Escape" || !editor || document.querySelector(".CodeMirror-hints")) return;
  const next = [...currentTarget.querySelectorAll<HTMLElement>("button, textarea")].find(
    (control) =>
      editor.compareDocumentPosition(control) === Node.DOCUMENT_POSITION_FOLLOWING &&
      !control.closest(".hidden") &&
      control.checkVisibility(),
  );
  (next ?? currentTarget.querySelector("button"))?.focus();
}

/** GraphiQL, with the schema of `version`. */
export const QueryEditor = memo(function QueryEditor({ version }: { readonly version: string | undefined }): ReactNode {
  // GraphiQL introspects again when it gets a new fetcher.
  const fetcher = useMemo(() => createFetcher(routeUrl("graphql")), [version]);
  return (
    <div className="editor" onKeyDownCapture={leaveEditorOnEscape}>
      <GraphiQL
        fetcher={fetcher}
        schema={version ? undefined : null}
        defaultQuery={WELCOME}
        inputValueDeprecation
        schemaDescription
      />
    </div>
  );
});
