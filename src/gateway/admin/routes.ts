import type { Loader } from "../loader/loader.js";
import type { LoaderStatus, ReloadResult } from "../loader/status.js";
import { JSON_TYPE } from "../server/media-types.js";
import type { Reply } from "../server/reply.js";
import type { Serving } from "../server/serving.js";
import { EXPOSITION_TYPE, expose } from "../telemetry/metrics/exposition.js";
import { reloadSnapshot } from "../telemetry/metrics/reloads.js";
import { cacheHealth } from "./health-cache.js";

export interface Administered {
  readonly loader: Pick<Loader, "status" | "tally" | "reload">;
  readonly serving: Pick<Serving, "probeSubgraphs" | "metrics">;
}

interface AdminRoute {
  readonly methods: readonly string[];
  readonly needsToken: boolean;
  answer(): Promise<Reply>;
}

export type AdminRoutes = ReadonlyMap<string, AdminRoute>;

const PROBE_TIMEOUT_MS = 2000;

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

  return new Map([
    ["/status", { methods: ["GET", "HEAD"], needsToken: false, answer: status }],
    ["/metrics", { methods: ["GET", "HEAD"], needsToken: false, answer: metrics }],
    ["/reload", { methods: ["POST"], needsToken: true, answer: reload }],
  ]);
}
