import type { IncomingHttpHeaders } from "node:http";
import { isIP } from "node:net";
import { authorityOf, isOwnOrigin } from "../guards/browsers/origins.js";
import { hostNameOf, isLoopback } from "../server/host-name.js";
import { Rejection } from "../server/rejection.js";

const foreignHost = new Rejection(
  403,
  "FOREIGN_REQUEST_REFUSED",
  "The Host header must be localhost, an IP address or the name given with --host. Use one of those, or have your proxy rewrite the header.",
);
const foreignPage = new Rejection(
  403,
  "FOREIGN_REQUEST_REFUSED",
  "This request comes from a page of another site. Open the gateway's own address, or go through a proxy on localhost.",
);

/** No website can own these names. */
const isLocalName = (name: string) =>
  name === "localhost" || name.endsWith(".localhost") || name === "host.docker.internal";

/** A site that points its own name at this machine counts as the same origin in a browser. Only Host gives it away. */
export function rejectionOfHost({ host }: IncomingHttpHeaders, ownName: string): Rejection | undefined {
  if (host === undefined) return undefined;
  const name = hostNameOf(host);
  return isIP(name) !== 0 || isLocalName(name) || name === ownName.toLowerCase() ? undefined : foreignHost;
}

/** Lets through the gateway's own page, an address typed into a browser, and what is no browser. */
export function rejectionOfOtherOrigin(headers: IncomingHttpHeaders): Rejection | undefined {
  const { origin, "sec-fetch-site": site = "none" } = headers;
  if (origin !== undefined && !isOwnOrigin(headers)) return foreignPage;
  return site === "none" || site === "same-origin" ? undefined : foreignPage;
}

/**
 * Also lets through a front end on this machine, whose proxy passes on its Origin. Without the proxy such a page still
 * reads nothing, unless `cors` lists it.
 */
export function rejectionOfOtherSite(headers: IncomingHttpHeaders, ownName: string): Rejection | undefined {
  const name = hostNameOf(authorityOf(headers.origin ?? "") ?? "");
  const isLocal = isLoopback(name) || isLocalName(name) || name === ownName.toLowerCase();
  return isLocal ? undefined : rejectionOfOtherOrigin(headers);
}
