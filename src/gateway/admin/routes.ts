import type { Loader } from "../loader/loader.js";
import type { LoaderStatus, ReloadResult } from "../loader/status.js";
import { JSON_TYPE } from "../server/media-types.js";
import type { Reply } from "../server/reply.js";
import type { Serving } from "../server/serving.js";
import { cacheHealth } from "./health-cache.js";

export interface Administered {
  readonly loader: Pick<Loader, "status" | "reload">;
  readonly serving: Pick<Serving, "probeSubgraphs">;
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

  async function reload(): Promise<Reply> {
    const result = await loader.reload();
    return reply(statusByResult[result], { result, ...shown(loader.status()) });
  }

  return new Map([
    ["/status", { methods: ["GET", "HEAD"], needsToken: false, answer: status }],
    ["/reload", { methods: ["POST"], needsToken: true, answer: reload }],
  ]);
}
