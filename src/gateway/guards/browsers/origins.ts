import type { IncomingHttpHeaders } from "node:http";

/** A scheme, an optional `*.`, a host and an optional port. Any scheme, for `capacitor://` and browser extensions. */
const PATTERN = /^([a-z][a-z\d+.-]*:\/\/)(\*\.)?([^\s/?#@*\\]+)\/?$/i;
const SUBDOMAIN = /^[a-z\d_-]+(\.[a-z\d_-]+)*$/;

/** An entry of `cors.origins` as a browser would spell it, or undefined when it is no origin. */
export function normalOrigin(written: string): string | undefined {
  if (written === "*") return written;
  const [, scheme, wildcard = "", authority] = PATTERN.exec(written) ?? [];
  if (!scheme || !URL.canParse(scheme + authority)) return undefined;
  const { protocol, host, hostname } = new URL(scheme + authority);
  // `*.com` would be everyone. No website can own a name under localhost.
  if (wildcard && hostname !== "localhost" && !/[^.]\.[a-z][^.]*$/i.test(hostname)) return undefined;
  return host === "" ? undefined : `${protocol}//${wildcard}${host}`.toLowerCase();
}

/** Undefined for the origin `null`, which sandboxed frames and files send. */
export const authorityOf = (origin: string) => /^https?:\/\/([^/]+)$/.exec(origin.toLowerCase())?.[1];

/** Whether the page that sent a request is on the host that it was sent to. */
export const isOwnOrigin = ({ origin = "", host = "" }: IncomingHttpHeaders) =>
  authorityOf(origin) === host.toLowerCase();

export type OriginTest = (origin: string | undefined) => boolean;

/** Whether an `Origin` header is among `cors.origins`. */
export function originTestOf(origins: readonly string[] = []): OriginTest {
  if (origins.includes("*")) return (origin) => origin !== undefined;
  const exact = new Set(origins.filter((origin) => !origin.includes("*")));
  const wildcards = origins.filter((origin) => origin.includes("*")).map((origin) => origin.split("*"));
  return (origin = "") =>
    exact.has(origin) ||
    wildcards.some(
      ([scheme = "", parent = ""]) =>
        origin.startsWith(scheme) &&
        origin.endsWith(parent) &&
        SUBDOMAIN.test(origin.slice(scheme.length, -parent.length)),
    );
}
