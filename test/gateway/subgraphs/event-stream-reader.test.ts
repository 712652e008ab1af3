import { expect, it } from "vitest";
import { EventStreamReader } from "../../../src/gateway/subgraphs/subscriptions/event-stream-reader.js";

it.each(["\n", "\r\n", "\r"])("reads the same events wherever the chunks are cut, with the line end %j", (end) => {
  const lines = [
    "\uFEFFevent: next",
    "id: 1",
    "data: é",
    "data:😀",
    "",
    ": ping",
    "",
    "event: complete",
    "data",
    "",
    "",
  ];
  const bytes = Buffer.from(lines.join(end));
  for (let cut = 1; cut < bytes.length; cut++) {
    const reader = new EventStreamReader(100);
    expect([...reader.read(bytes.subarray(0, cut)), ...reader.read(bytes.subarray(cut))]).toEqual([
      { name: "next", data: "é\n😀" },
      { name: "complete", data: "" },
    ]);
  }
});

it("bounds each event and each line, and not the stream", () => {
  const read = (text: string) => [...new EventStreamReader(20).read(Buffer.from(text))];
  expect(read("data: 1\n\n: ping\n\n".repeat(50))).toEqual(Array(50).fill({ name: "", data: "1" }));
  expect(read("data: 1\n".repeat(50))).toEqual(["too-large"]);
  expect(read(":".repeat(21))).toEqual(["too-large"]);
});
