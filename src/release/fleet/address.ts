import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { displayUrl } from "../../diagnostics/source.js";

export interface GatewayAddress {
  /** As it was written, without credentials. */
  readonly name: string;
  /** Of its readiness route, with any credentials. */
  readonly url: URL;
}

/** A bad address is named by its position, since nothing tells which part of it is a password. */
export function gatewayAddressOf(text: string, index: number): Outcome<GatewayAddress> {
  const invalid = (fault: string, help = "Write each whole address as one argument, such as http://localhost:4000.") =>
    refuse("USAGE", `URL ${index + 1} ${fault}.`, { help });
  const written = text.trim();
  if (written === "") return invalid("is empty", "In CI, check that the variable which holds it is set.");
  if (!/^https?:\/\//i.test(written)) return invalid("must start with http:// or https://");
  if (/[\s\p{Cc}\\]/u.test(written)) return invalid("holds a space, a backslash or a control character");
  // A password with a bare /, ? or # would turn the user's name into the host.
  if (/^https?:\/\/[^/?#]*[/?#].*@/i.test(written))
    return invalid("has an @ after its host", "Percent-encode any password, and write any other @ as %40.");
  if (!URL.canParse(written) || /^https?:\/{3}/i.test(written)) return invalid("has no valid host and port");

  const url = new URL(written);
  url.pathname = `${url.pathname.replace(/\/+$/, "").replace(/\/(graphql|health\/ready)$/, "")}/health/ready`;
  return succeed({ name: displayUrl(written), url });
}
