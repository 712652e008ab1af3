import { expect, it } from "vitest";
import { MAX_CLIENTS, memoryCounter } from "../../../../src/gateway/guards/traffic/memory-counter.js";

it("forgets quiet clients under a flood of invented keys, and keeps counting a busy one", () => {
  const count = memoryCounter({ limit: 1, window: 3_600_000 });
  count("quiet");
  for (let index = 0; index < MAX_CLIENTS; index += 1) {
    if (index % (MAX_CLIENTS / 4) === 0) count("busy");
    count(`invented ${index}`);
  }
  expect([count("busy").requests, count("quiet").requests]).toEqual([5, 1]);
});
