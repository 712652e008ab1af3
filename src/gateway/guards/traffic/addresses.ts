import { isIP, isIPv4, isIPv6, SocketAddress } from "node:net";

export interface AddressRange {
  readonly address: string;
  readonly bits: number;
  readonly family: "ipv4" | "ipv6";
}

/** `10.0.0.0/8`, or one address. */
export function parseRange(text: string): AddressRange | undefined {
  const [, address = "", written] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const [family, most] = isIPv4(address) ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  const bits = Number(written ?? most);
  return isIP(address) && bits <= most ? { address, bits, family } : undefined;
}

/** The one spelling of an address: no port or zone, and IPv4 as itself even when it is mapped into IPv6. */
export function canonicalAddress(text: string): string | undefined {
  const ipv4 = /^(?:::ffff:)?([\d.]+)(?::\d+)?$/.exec(text)?.[1];
  if (ipv4 && isIPv4(ipv4)) return ipv4;
  const address = (/^\[(.+)\](?::\d+)?$/.exec(text)?.[1] ?? text).replace(/%.*/, "");
  if (!isIPv6(address)) return undefined;
  return new SocketAddress({ address, family: "ipv6" }).address.replace(/^::ffff:(?=\d+\.)/, "");
}

/** What one client holds: an IPv4 address, or a whole /64, inside which it can take any address. */
export function networkOf(given: string): string {
  const address = canonicalAddress(given);
  if (!address?.includes(":")) return address ?? given;
  const [head = [], tail = []] = address.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  return `${groups.slice(0, 4).join(":")}::/64`;
}
