import type { Artifact } from "../../artifact/artifact.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { rejectionOfHost, rejectionOfOtherSite } from "../../gateway/explorer/guard.js";
import { explorerRoutes } from "../../gateway/explorer/routes.js";
import { originTestOf } from "../../gateway/guards/browsers/origins.js";
import { rejected } from "../../gateway/server/reply.js";
import type { SideRoutes, Stream } from "../../gateway/server/side-routes.js";
import type { DevObserver, OperationTrace, SubgraphStatus } from "../observer.js";
import { mapOf } from "./entity-map.js";
import { Feed } from "./feed.js";
import type { GraphMap, PageState } from "./state.js";

/** The server's half of the explorer in `dev`: it keeps the newest state, and streams it to open pages. */
export class DevPage implements DevObserver {
  #artifact: Artifact | undefined;
  /** Made on demand, because a save should not wait for a map that nobody looks at. */
  #map: GraphMap | undefined;
  #conflicts: readonly Diagnostic[] = [];
  #subgraphs: readonly SubgraphStatus[] = [];
  #operation: OperationTrace | null = null;
  #isAllowed = originTestOf();
  readonly #feed = new Feed<PageState>({
    graph: () => {
      this.#map ??= this.#artifact && mapOf(this.#artifact);
      return this.#map ?? null;
    },
    conflicts: () => this.#conflicts,
    subgraphs: () => this.#subgraphs,
    operation: () => this.#operation,
  });

  graph(artifact: Artifact): void {
    this.#artifact = artifact;
    this.#map = undefined;
    this.#feed.changed("graph");
  }

  conflicts(diagnostics: readonly Diagnostic[]): void {
    this.#conflicts = diagnostics;
    this.#feed.changed("conflicts");
  }

  subgraphs(statuses: readonly SubgraphStatus[]): void {
    this.#subgraphs = statuses;
    this.#feed.changed("subgraphs");
  }

  operation(trace: OperationTrace): void {
    this.#operation = trace;
    this.#feed.changed("operation");
  }

  /** Opens the routes that `serve` has to `cors.origins`. The explorer's stay closed to them. */
  allowOrigins(origins: readonly string[] | undefined): void {
    this.#isAllowed = originTestOf(origins);
  }

  /** The page's routes, and a guard before all others. `host` is the address to listen on, as the user wrote it. */
  async routes(host: string): Promise<SideRoutes> {
    const events: Stream = (response) => this.#feed.open(response);
    const explorer = await explorerRoutes("dev", new Map([["/explorer/events", events]]));
    return (request, path) => {
      const misnamed = rejectionOfHost(request.headers, host);
      if (misnamed) return rejected(misnamed);
      const answer = explorer(request, path);
      if (answer) return answer;
      if (this.#isAllowed(request.headers.origin)) return undefined;
      const foreign = rejectionOfOtherSite(request.headers, host);
      return foreign && rejected(foreign);
    };
  }
}
