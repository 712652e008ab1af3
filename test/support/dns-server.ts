import { createSocket } from "node:dgram";
import { once } from "node:events";
import { onTestFinished } from "vitest";

export type DnsRecord =
  { a: string } | { aaaa: string } | { srv: string; port: number; priority: number; weight: number };

const words = (...values: number[]) => Buffer.from(values.flatMap((value) => [value >> 8, value & 0xff]));
const labelsOf = (name: string) =>
  Buffer.from([...name.split("."), ""].flatMap((label) => [label.length, ...Buffer.from(label)]));

/** A record's type and data. An IPv6 address is written with all eight groups. */
function encode(record: DnsRecord): [number, Buffer] {
  if ("a" in record) return [1, Buffer.from(record.a.split(".").map(Number))];
  if ("aaaa" in record) return [28, words(...record.aaaa.split(":").map((group) => Number.parseInt(group, 16)))];
  return [33, Buffer.concat([words(record.priority, record.weight, record.port), labelsOf(record.srv)])];
}

/** Answers DNS questions on a loopback UDP port until the test ends. Change `zone` and `mode` while it runs. */
export async function startDnsServer(zone: Record<string, DnsRecord[]>) {
  const socket = createSocket("udp4");
  await once(socket.bind(0, "127.0.0.1"), "listening");
  onTestFinished(() => void socket.close());
  const server = {
    zone,
    mode: "up" as "up" | "failing" | "silent",
    asked: [] as string[],
    address: `127.0.0.1:${socket.address().port}`,
  };

  socket.on("message", (query, peer) => {
    const labels = [];
    let at = 12;
    for (; query[at] > 0; at += query[at] + 1) labels.push(query.toString("latin1", at + 1, at + 1 + query[at]));
    const name = labels.join(".").toLowerCase();
    server.asked.push(name);
    if (server.mode === "silent") return;
    const records = server.mode === "up" ? server.zone[name] : undefined;
    const answers = (records ?? [])
      .map(encode)
      .filter(([type]) => type === query.readUInt16BE(at + 1))
      .map(([type, data]) => Buffer.concat([words(0xc00c, type, 1, 0, 0, data.length), data]));
    const status = server.mode === "failing" ? 2 : records ? 0 : 3;
    const header = words(query.readUInt16BE(0), 0x8580 | status, 1, answers.length, 0, 0);
    socket.send(Buffer.concat([header, query.subarray(12, at + 5), ...answers]), peer.port, peer.address);
  });
  return server;
}
