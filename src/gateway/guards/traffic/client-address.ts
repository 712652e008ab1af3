import { BlockList } from "node:net";
import { succeed } from "../../../diagnostics/diagnostic.js";
import type { OpenFeature } from "../../pipeline/feature.js";
import { canonicalAddress, parseRange } from "./addresses.js";

/** Each proxy appends the address that it saw, so all to the left of the first stranger may be invented. */
function clientOf(peer: string, forwardedFor: string, proxies: BlockList): string {
  let client = canonicalAddress(peer) ?? peer;
  for (const entry of forwardedFor.split(",").reverse()) {
    if (!proxies.check(client, client.includes(":") ? "ipv6" : "ipv4")) break;
    const previous = canonicalAddress(entry.trim());
    if (!previous) break;
    client = previous;
  }
  return client;
}

export const openClientAddress: OpenFeature = ({ config }) => {
  const proxies = new BlockList();
  for (const range of config.trusted_proxies.map(parseRange)) {
    if (range) proxies.addSubnet(range.address, range.bits, range.family);
  }
  return succeed({
    admit(context) {
      context.address = clientOf(context.address, String(context.headers["x-forwarded-for"] ?? ""), proxies);
      return undefined;
    },
  });
};
