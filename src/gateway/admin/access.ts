import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { hostNameOf, isLoopback } from "../server/host-name.js";
import { Rejection } from "../server/rejection.js";

export interface Access {
  /** The address as the user wrote it, which may be a name. */
  readonly host: string;
  readonly onLoopback: boolean;
  readonly token: string | undefined;
}

const fromPage = new Rejection(403, "ADMIN_REQUEST_REFUSED", "The admin listener does not answer web pages.");
const foreignHost = new Rejection(
  403,
  "ADMIN_REQUEST_REFUSED",
  "The admin listener is on loopback, so the Host header must be localhost or a loopback address.",
);
const noTokenSet = new Rejection(
  403,
  "ADMIN_TOKEN_REQUIRED",
  "The admin listener is not on loopback, so this route needs a token. Set GRAPHWELD_ADMIN_TOKEN, or admin.token in gateway.yaml, and restart.",
);
const wrongToken = new Rejection(
  401,
  "ADMIN_TOKEN_REQUIRED",
  "Send the admin token as `authorization: Bearer TOKEN`.",
  ["www-authenticate", "Bearer"],
);

/** The listener serves no page, so every page is another site's. An address typed into a browser is let through. */
export function rejectionOfPage(headers: IncomingHttpHeaders, access: Access): Rejection | undefined {
  if (headers.origin !== undefined || (headers["sec-fetch-site"] ?? "none") !== "none") return fromPage;
  if (!access.onLoopback || headers.host === undefined) return undefined;
  // A page whose own name has been pointed at 127.0.0.1 sends no Origin with a GET, but its name is in Host.
  const name = hostNameOf(headers.host);
  return name === "localhost" || name === access.host.toLowerCase() || isLoopback(name) ? undefined : foreignHost;
}

/** Digests have one length, so comparing them does not give away the token's. */
const digestOf = (text: string, encoding: "utf8" | "latin1") => createHash("sha256").update(text, encoding).digest();

export function rejectionOfToken({ authorization = "" }: IncomingHttpHeaders, access: Access): Rejection | undefined {
  if (access.token === undefined) return access.onLoopback ? undefined : noTokenSet;
  const offered = authorization.match(/^bearer +(.*)$/i)?.[1] ?? "";
  // Node.js reads the bytes of a header as Latin-1.
  return timingSafeEqual(digestOf(offered, "latin1"), digestOf(access.token, "utf8")) ? undefined : wrongToken;
}
