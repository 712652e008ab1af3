import "./conflicts.css";
import { type ReactNode, useLayoutEffect, useRef } from "react";
import type { Diagnostic } from "../../src/diagnostics/diagnostic.js";
import { counted } from "../wording.js";
import { Conflict } from "./conflict.js";

const MAX_SHOWN = 100;

interface ConflictsProps {
  readonly diagnostics: readonly Diagnostic[];
  readonly servedVersion: string | undefined;
}

/** An overlay that opens for new errors and closes when they are fixed. Once dismissed, a button brings it back. */
export function Conflicts({ diagnostics, servedVersion }: ConflictsProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  // By content, so that a reconnection does not bring back what was dismissed.
  const content = diagnostics.length > 0 ? JSON.stringify(diagnostics) : undefined;
  useLayoutEffect(() => {
    if (content) dialog.current?.showModal();
    else dialog.current?.close();
  }, [content]);

  const errors = counted(diagnostics.length, "error");
  return (
    <>
      {content && (
        <button type="button" className="conflicts-button" onClick={() => dialog.current?.showModal()}>
          {errors}
        </button>
      )}
      <dialog ref={dialog} className="conflicts" aria-labelledby="conflicts-title">
        <header>
          <div>
            <h2 id="conflicts-title">The graph has {errors}</h2>
            <p className="muted">
              {servedVersion ? `Version ${servedVersion} keeps serving.` : "Nothing is served yet."} This closes when
              you save a fix.
            </p>
          </div>
          <button type="button" className="plain-button" onClick={() => dialog.current?.close()}>
            Dismiss <kbd>Esc</kbd>
          </button>
        </header>
        {diagnostics.slice(0, MAX_SHOWN).map((diagnostic, index) => (
          <Conflict key={index} diagnostic={diagnostic} />
        ))}
        {diagnostics.length > MAX_SHOWN && <p className="empty">These are the first {MAX_SHOWN}.</p>}
      </dialog>
    </>
  );
}
