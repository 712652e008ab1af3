import { useSchemaStore } from "@graphiql/react";
import { GraphiQL } from "graphiql";
import { type KeyboardEvent, memo, type ReactNode, useEffect, useRef } from "react";
import { routeUrl } from "../gateway.js";
import { createFetcher } from "./fetcher.js";

const WELCOME = `# Ctrl-Space completes, and Ctrl-Enter runs.
# Escape leaves the editor.

{
  __typename
}
`;

/** The editors indent on Tab, so without this the keyboard could not get out of them. */
function leaveEditorOnEscape(event: KeyboardEvent): void {
  const { key, target, currentTarget } = event;
  const editor = target instanceof HTMLTextAreaElement && target.closest(".CodeMirror");
  // Escape closes an open list of completions first.
  if (key !== "Escape" || !editor || document.querySelector(".CodeMirror-hints")) return;
  // The editor would take the focus back.
  event.stopPropagation();
  const next = [...document.querySelectorAll<HTMLElement>("button, summary, textarea")].find(
    (control) =>
      editor.compareDocumentPosition(control) === Node.DOCUMENT_POSITION_FOLLOWING &&
      control.tabIndex >= 0 &&
      !control.closest(".hidden, [inert]") &&
      control.checkVisibility(),
  );
  (next ?? currentTarget.querySelector("button"))?.focus();
}

const fetcher = createFetcher(routeUrl("graphql"));

/** GraphiQL introspects for the first version. A new fetcher would make it do so again, but sends its docs to their start. */
function SchemaRefresh({ version }: { readonly version: string }): null {
  const introspect = useSchemaStore((store) => store.introspect);
  const shown = useRef(version);
  useEffect(() => {
    if (shown.current !== version) void introspect();
    shown.current = version;
  }, [version, introspect]);
  return null;
}

/** GraphiQL, with the schema of `version`. */
export const QueryEditor = memo(function QueryEditor({ version }: { readonly version: string | undefined }): ReactNode {
  return (
    <div className="editor" onKeyDownCapture={leaveEditorOnEscape}>
      <GraphiQL
        fetcher={fetcher}
        schema={version ? undefined : null}
        defaultQuery={WELCOME}
        inputValueDeprecation
        schemaDescription
      >
        {version && <SchemaRefresh version={version} />}
      </GraphiQL>
    </div>
  );
});
