import type { IncomingMessage } from "node:http";
import { bringsOperation } from "../server/params.js";
import { isGraphqlPath } from "../server/paths.js";
import { type Reply, rejected } from "../server/reply.js";
import type { SideRoutes, Stream } from "../server/side-routes.js";
import { type ExplorerMode, loadAssets } from "./assets.js";
import { rejectionOfOtherOrigin } from "./guard.js";

/** At /graphql, only a browser that brings no operation gets the page. */
function asksForPage({ url = "", headers }: IncomingMessage, path: string): boolean {
  if (path === "/") return true;
  if (!isGraphqlPath(path)) return false;
  if (!headers.accept?.includes("text/html")) return false;
  return !bringsOperation(url);
}

/** A link on any site may lead to the page: the site cannot read a tab of another origin. */
const isFollowedLink = ({ headers }: IncomingMessage) =>
  headers["sec-fetch-dest"] === "document" && headers.origin === undefined;

/** The page and its files, and `streams` by their paths. */
export async function explorerRoutes(
  mode: ExplorerMode,
  streams: ReadonlyMap<string, Stream> = new Map(),
): Promise<SideRoutes> {
  const { files, page } = await loadAssets(mode);

  function guarded(request: IncomingMessage, answer: Reply | Stream): Reply | Stream {
    const rejection = rejectionOfOtherOrigin(request.headers);
    return rejection ? rejected(rejection) : answer;
  }

  return (request, path) => {
    if (request.method !== "GET" && request.method !== "HEAD") return undefined;
    if (asksForPage(request, path)) {
      const reply = page(path === "/graphql/" ? "../" : "./");
      return isFollowedLink(request) ? reply : guarded(request, reply);
    }
    const answer = files.get(path) ?? (request.method === "GET" ? streams.get(path) : undefined);
    return answer && guarded(request, answer);
  };
}
