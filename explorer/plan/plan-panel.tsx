import "./plan.css";
import { type ReactNode, useState } from "react";
import type { OperationTrace } from "../../src/dev/observer.js";
import { counted, milliseconds } from "../wording.js";
import { StepDetail } from "./step-detail.js";
import { Timeline } from "./timeline.js";

function Steps({ trace }: { readonly trace: OperationTrace }): ReactNode {
  const [chosenId, choose] = useState(1);
  const chosen = trace.steps.find(({ id }) => id === chosenId) ?? trace.steps[0];
  if (!chosen) return <p className="empty">This operation needed no subgraph.</p>;
  return (
    <div className="plan-body">
      <Timeline trace={trace} chosenId={chosen.id} onChoose={choose} />
      <StepDetail step={chosen} />
    </div>
  );
}

/** The plan of the last operation, under the editor. */
export function PlanPanel({ trace }: { readonly trace: OperationTrace | null }): ReactNode {
  const [isOpen, setOpen] = useState(true);
  const sent = trace?.steps.filter(({ request }) => request).length ?? 0;
  return (
    <section className="plan" aria-label="Query plan">
      <header>
        <button type="button" className="plan-toggle" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          Query plan
        </button>
        <span className="muted" title={trace?.query}>
          {trace
            ? `${trace.name ?? "Unnamed operation"} · ${counted(sent, "request")} · ${milliseconds(trace.durationMs)}`
            : "Run an operation, here or from any client, to see which subgraphs answer it."}
        </span>
      </header>
      {isOpen && trace && <Steps trace={trace} />}
    </section>
  );
}
