import type { IncomingMessage } from "node:http";
import type { Loader } from "../loader/loader.js";
import type { LoaderStatus, ReloadResult } from "../loader/status.js";
import { readBody } from "../server/body.js";
import { JSON_TYPE } from "../server/media-types.js";
import { Rejection } from "../server/rejection.js";
import { type Reply, rejected } from "../server/reply.js";
import type { Serving } from "../server/serving.js";
import { EXPOSITION_TYPE, expose } from "../telemetry/metrics/exposition.js";
import { reloadSnapshot } from "../telemetry/metrics/reloads.js";
import { cacheHealth } from "./health-cache.js";

export interface Administered {
  readonly loader: Pick<Loader, "status" | "tally" | "reload">;
  readonly serving: Pick<Serving, "probeSubgraphs" | "metrics" | "invalidateCache">;
}

interface AdminRoute {
  readonly methods: readonly string[];
  readonly needsToken: boolean;
  answer(request: IncomingMessage): Promise<Reply>;
}

export type AdminRoutes = ReadonlyMap<string, AdminRoute>;

const PROBE_TIMEOUT_MS = 2000;
const BODY_LIMITS = { maxBodyBytes: 1_000_000, bodyTimeoutMs: 10_000 };

const noCache = new Rejection(404, "BAD_REQUEST", "There is no response cache. Set response_cache in gateway.yaml.");
const noWorker = new Rejection(503, "RESPONSE_CACHE_UNAVAILABLE", "No worker could be asked. Send this again later.");
const tooLarge = new Rejection(413, "REQUEST_TOO_LARGE", "The body is over 1 MB. Send several shorter lists.");

const statusByResult: Record<ReloadResult, number> = {
  loaded: 200,
  unchanged: 200,
  waiting: 202,
  held_back: 409,
  refused: 422,
  stopped: 503,
};

const reply = (status: number, body: object): Reply => ({ status, type: JSON_TYPE, body: JSON.stringify(body) });

/** Keys that every source has are null, not absent, until they have a value. */
function shown({ version, digest, loadedAt, lastRefusal, ...source }: LoaderStatus): object {
  return {
    version: version ?? null,
    digest: digest ?? null,
    ...source,
    loadedAt: loadedAt ?? null,
    lastRefusal: lastRefusal ?? null,
  };
}

export function adminRoutes({ loader, serving }: Administered): AdminRoutes {
  const healthOf = cacheHealth(() => serving.probeSubgraphs(PROBE_TIMEOUT_MS));

  async function status(): Promise<Reply> {
    const loaded = loader.status();
    return reply(200, { ...shown(loaded), subgraphs: (await healthOf(loaded.version)) ?? null });
  }

  async function metrics(): Promise<Reply> {
    const snapshots = [...(await serving.metrics()), await reloadSnapshot(loader.status(), loader.tally())];
    return { status: 200, type: EXPOSITION_TYPE, body: await expose(snapshots) };
  }

  async function reload(): Promise<Reply> {
    const result = await loader.reload();
    return reply(statusByResult[result], { result, ...shown(loader.status()) });
  }

  async function invalidate(request: IncomingMessage): Promise<Reply> {
    if (!serving.invalidateCache) return rejected(noCache);
    const body = await readBody(request, BODY_LIMITS);
    if (body instanceof Rejection) return rejected(body.status === tooLarge.status ? tooLarge : body);
    return (await serving.invalidateCache(body)) ?? rejected(noWorker);
  }

  return new Map([
    ["/status", { methods: ["GET", "HEAD"], needsToken: false, answer: status }],
    ["/metrics", { methods: ["GET", "HEAD"], needsToken: false, answer: metrics }],
    ["/reload", { methods: ["POST"], needsToken: true, answer: reload }],
    ["/cache/invalidate", { methods: ["POST"], needsToken: true, answer: invalidate }],
  ]);
}
