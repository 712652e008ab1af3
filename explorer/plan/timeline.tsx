import type { ReactNode } from "react";
import type { OperationTrace, SubgraphState, TracedRequest, TracedStep } from "../../src/dev/observer.js";
import { useArrowKeys } from "../arrow-keys.js";
import { StateMark } from "../subgraph-state.js";
import { milliseconds } from "../wording.js";

const stateOf: Record<TracedRequest["outcome"], SubgraphState> = { answered: "live", mocked: "mocked", failed: "down" };

const endOf = ({ startMs, durationMs }: TracedRequest) => startMs + durationMs;

/** The entities that a step fetches, and the steps that it waits for. */
function purposeOf({ fetches, waitsFor }: TracedStep): string {
  const types = new Set(fetches.flatMap(({ representations }) => representations.map(({ type }) => type)));
  const subject = types.size > 0 ? [...types].join(", ") : "root fields";
  return waitsFor.length > 0 ? `${subject}, after ${waitsFor.join(", ")}` : subject;
}

/** Lines from the end of each request to those that waited for it. A row is one unit high, and x is in milliseconds. */
function waitsOf(steps: readonly TracedStep[]): string {
  const rows = new Map(steps.map(({ id, request }, row) => [id, { request, y: row + 0.5 }]));
  return steps
    .flatMap(({ request, waitsFor }, row) =>
      waitsFor.map((id) => {
        const earlier = rows.get(id);
        return request && earlier?.request
          ? `M${endOf(earlier.request)} ${earlier.y}V${row + 0.5}H${request.startMs}`
          : "";
      }),
    )
    .join("");
}

interface TimelineProps {
  readonly trace: OperationTrace;
  readonly chosenId: number;
  onChoose(id: number): void;
}

/** A row for each step, with its request as a bar on the operation's time. */
export function Timeline({ trace: { steps, durationMs }, chosenId, onChoose }: TimelineProps): ReactNode {
  const group = useArrowKeys<HTMLOListElement>();
  const totalMs = Math.max(durationMs, ...steps.map(({ request }) => (request ? endOf(request) : 0))) || 1;
  const share = (ms: number) => `${(100 * ms) / totalMs}%`;
  return (
    <div className="timeline">
      <div className="timeline-axis muted" aria-hidden="true">
        <span>0</span>
        <span>{milliseconds(totalMs / 2)}</span>
        <span>{milliseconds(totalMs)}</span>
      </div>
      <div className="timeline-rows">
        <ol aria-label="Steps" {...group}>
          {steps.map((step) => {
            const { id, subgraph, request } = step;
            const state = request && stateOf[request.outcome];
            return (
              <li key={id}>
                <button
                  type="button"
                  aria-current={id === chosenId}
                  onClick={() => onChoose(id)}
                  onFocus={() => onChoose(id)}
                >
                  <span className="step-name" title={`${subgraph}: ${purposeOf(step)}`}>
                    <span className="muted">{id}</span> <StateMark state={state} /> <b>{subgraph}</b>{" "}
                    <span className="muted">{purposeOf(step)}</span>
                  </span>
                  <span className="step-track">
                    {request && (
                      <span
                        className="step-bar"
                        data-state={state}
                        style={{ left: share(request.startMs), width: share(request.durationMs) }}
                      />
                    )}
                  </span>
                  <span className="step-time">
                    {request && request.outcome !== "answered" && <span data-state={state}>{request.outcome} </span>}
                    {request ? milliseconds(request.durationMs) : <span className="muted">not needed</span>}
                  </span>
                </button>
              </li>
            );
          })}
        </ol>
        <svg viewBox={`0 0 ${totalMs} ${steps.length}`} preserveAspectRatio="none" aria-hidden="true">
          <path d={waitsOf(steps)} />
        </svg>
      </div>
    </div>
  );
}
