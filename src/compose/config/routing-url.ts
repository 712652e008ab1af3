import { httpUrlFault, type UrlFault } from "../../config/http-url.js";
import { type Location, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../diagnostics/problem.js";

const SECRET_PARAMETER = /token|secret|passw|api.?key|signature|^(key|sig|auth|authorization)$/i;

/** Schemes that other routers serve. Anything else is more likely a typing mistake. */
const FOREIGN_SCHEME = /^(unix|wss?|grpcs?|h2c|lambda):\/\//i;

/** The same address under `http`, so that one set of rules judges it. A socket's has no host, so it gets one. */
function asHttp(address: string): string {
  return address.replace(/^unix:\/\/\//i, "http://socket/").replace(FOREIGN_SCHEME, "http://");
}

/** Why an address cannot go into the artifact, if it cannot. An empty one stands for none. */
export function routingUrlFault(address: string): UrlFault | undefined {
  if (address === "") return undefined;
  const fault = httpUrlFault(asHttp(address));
  if (fault || ![...new URL(asHttp(address)).searchParams.keys()].some((name) => SECRET_PARAMETER.test(name)))
    return fault;
  return {
    message: "has a credential in its query string, which would go into the artifact",
    help: "Give a routing_url without it, and set the whole address in gateway.yaml.",
  };
}

/** The address that the artifact gives a subgraph, with a word on any that the gateway cannot use as it is. */
export function chooseRoutingUrl(
  name: string,
  given: { readonly routingUrl: string | undefined; readonly subgraphUrl: string | undefined },
  location: Location,
): Outcome<string> {
  const url = given.routingUrl || given.subgraphUrl || "";
  const locations = [{ ...location, subgraph: name }];
  const override = `subgraphs.${name}.url in gateway.yaml`;
  const fault = routingUrlFault(url);
  if (fault) {
    const message = `${name} has no routing_url, and its subgraph_url ${fault.message}.`;
    return refuse("CONFIG_INVALID", message, { locations, help: fault.help });
  }
  if (url === "") {
    const details = { severity: "info", locations, help: `Add one, or set ${override}.` } as const;
    return succeed(url, [
      problem("ROUTING_URL_MISSING", `${name} has no routing_url, so gateway.yaml must give its URL.`, details),
    ]);
  }
  const [scheme] = FOREIGN_SCHEME.exec(url) ?? [];
  if (!scheme) return succeed(url);
  const message = `The routing_url of ${name} starts with ${scheme}, and Graphweld's gateway speaks only HTTP and HTTPS to subgraphs.`;
  const help = `To serve this graph with Graphweld, give an http(s) address here or as ${override}.`;
  return succeed(url, [problem("ROUTING_URL_UNSERVABLE", message, { severity: "warning", locations, help })]);
}
