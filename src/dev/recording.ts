import { getOperationAST, parse, print } from "graphql";
import { describePlan } from "../gateway/engine/compiled/describe-plan.js";
import type { Plan, Step } from "../gateway/engine/compiled/plan.js";
import type { OperationRequest } from "../gateway/engine/engine.js";
import type { SubgraphRequest } from "../gateway/subgraphs/request.js";
import type { OperationTrace, TracedRequest, TracedStep } from "./observer.js";
import type { Answered } from "./subgraphs/stand-ins.js";

const MAX_VARIABLES_LENGTH = 20_000;

interface Sent {
  readonly subgraph: string;
  readonly step: Step | undefined;
  readonly request: TracedRequest;
}

function textsOf(body: string | Buffer): Pick<TracedRequest, "query" | "variables"> {
  const { query, variables = {} } = JSON.parse(body.toString());
  const json = JSON.stringify(variables, null, 2);
  return {
    query: print(parse(query, { noLocation: true })),
    variables: json.length > MAX_VARIABLES_LENGTH ? `${json.slice(0, MAX_VARIABLES_LENGTH)}…` : json,
  };
}

const endOf = ({ request }: Sent) => request.startMs + request.durationMs;

/** The apollo engine shows no plan. A request is taken to have waited for the last one that ended before it. */
function stepsByTime(sent: readonly Sent[]): TracedStep[] {
  const ordered = sent.toSorted((a, b) => a.request.startMs - b.request.startMs);
  return ordered.map(({ subgraph, request }, index) => {
    const ended = ordered.slice(0, index).filter((other) => endOf(other) <= request.startMs);
    const waitsFor = ended.sort((a, b) => endOf(a) - endOf(b)).map((other) => ordered.indexOf(other) + 1);
    return { id: index + 1, subgraph, waitsFor: waitsFor.slice(-1), fetches: [], query: request.query, request };
  });
}

/** What one operation sent to its subgraphs. */
export class Recording {
  plan: Plan | undefined;
  #startedAt: number | undefined = performance.now();
  readonly #sent: Sent[] = [];

  add(subgraph: string, { body, step }: SubgraphRequest, sentAt: number, { reply, isMocked }: Answered): void {
    const outcome = isMocked ? "mocked" : reply.ok && reply.status < 400 ? "answered" : "failed";
    this.#startedAt ??= sentAt;
    const times = { startMs: sentAt - this.#startedAt, durationMs: performance.now() - sentAt };
    this.#sent.push({ subgraph, step, request: { ...times, outcome, ...textsOf(body) } });
  }

  /** Makes room for a subscription's next event, whose clock starts with its first request. */
  clear(): void {
    this.#sent.length = 0;
    this.#startedAt = undefined;
  }

  mockedSubgraphs(): string[] {
    const mocked = this.#sent.filter(({ request }) => request.outcome === "mocked");
    return [...new Set(mocked.map(({ subgraph }) => subgraph))].sort();
  }

  /** Undefined when no subgraph was asked. */
  trace({ query, operationName }: OperationRequest): OperationTrace | undefined {
    if (this.#sent.length === 0 || this.#startedAt === undefined) return undefined;
    const durationMs = performance.now() - this.#startedAt;
    const name = operationName ?? getOperationAST(parse(query, { noLocation: true }))?.name?.value;
    return { name, query, durationMs, steps: this.#steps() };
  }

  #steps(): TracedStep[] {
    if (!this.plan) return stepsByTime(this.#sent);
    const planned = this.plan.stages.flatMap(({ steps }) => steps);
    return describePlan(this.plan).steps.map((step, index) => ({
      ...step,
      request: this.#sent.find((sent) => sent.step === planned[index])?.request,
    }));
  }
}
