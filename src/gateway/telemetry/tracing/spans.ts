import {
  defaultTextMapGetter,
  ROOT_CONTEXT,
  type Span,
  SpanKind,
  SpanStatusCode,
  type TextMapSetter,
  type Tracer,
  trace,
} from "@opentelemetry/api";
import { W3CTraceContextPropagator } from "@opentelemetry/core";
import type { Ending, Feature } from "../../pipeline/feature.js";
import type { RequestContext } from "../../request-context.js";
import type { SubgraphResult } from "../../subgraphs/request.js";
import { operationNameOf, outcomeOf, statusOf } from "../request-summary.js";

const propagator = new W3CTraceContextPropagator();
const headerSetter: TextMapSetter<Map<string, string>> = {
  set: (headers, name, value) => void (value && headers.set(name, value)),
};

function markFailed(span: Span, type: string): void {
  span.setAttribute("error.type", type).setStatus({ code: SpanStatusCode.ERROR });
}

function describeRequest(span: Span, ending: Ending, context: RequestContext): void {
  const kind = context.operation?.kind;
  const status = statusOf(ending);
  // Backends index spans by name, so it holds nothing that a client makes up.
  if (kind) span.updateName(kind);
  span.setAttributes({
    "http.request.method": context.method,
    "http.response.status_code": status,
    "graphql.operation.type": kind,
    "graphql.operation.name": operationNameOf(context),
    "graphweld.request.id": context.requestId,
    "graphweld.supergraph.version": ending.version,
  });
  if (status >= 500) markFailed(span, `${status}`);
}

function describeResult(span: Span, result: SubgraphResult): void {
  const outcome = outcomeOf(result);
  span.setAttribute("graphweld.subgraph.outcome", outcome);
  if (result.ok) span.setAttribute("http.response.status_code", result.status);
  if (outcome !== "ok" && outcome !== "cancelled") markFailed(span, outcome);
}

/** A server span for each request, and under it a client span for each subgraph request. */
export function spanHooks(tracer: Tracer): Required<Pick<Feature, "admit" | "intercept" | "finish">> {
  const serverSpans = new WeakMap<RequestContext, Span>();
  return {
    admit(context) {
      const parent = propagator.extract(ROOT_CONTEXT, context.headers, defaultTextMapGetter);
      serverSpans.set(context, tracer.startSpan(context.method, { kind: SpanKind.SERVER }, parent));
      return undefined;
    },

    async intercept({ name }, request, send) {
      const parent = request.isProbe ? undefined : serverSpans.get(request.context);
      if (!parent) return send(request);
      const options = { kind: SpanKind.CLIENT, attributes: { "graphweld.subgraph.name": name } };
      const span = tracer.startSpan(`subgraph ${name}`, options, trace.setSpan(ROOT_CONTEXT, parent));
      propagator.inject(trace.setSpan(ROOT_CONTEXT, span), request.headers, headerSetter);
      try {
        const result = await send(request);
        if (span.isRecording()) describeResult(span, result);
        return result;
      } catch (error) {
        markFailed(span, "internal_error");
        throw error;
      } finally {
        span.end();
      }
    },

    finish(ending, context) {
      const span = serverSpans.get(context);
      if (!span?.isRecording()) return;
      describeRequest(span, ending, context);
      span.end();
    },
  };
}
