import { expect, it, onTestFinished, vi } from "vitest";
import { Progress } from "../../../src/cli/output/progress.js";

function writtenBy(isTTY, ms) {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "performance"] });
  onTestFinished(() => void vi.useRealTimers());
  const written = [];
  const progress = new Progress({ isTTY, columns: 80, write: (text) => written.push(text) }, {});
  progress.show("merging");
  vi.advanceTimersByTime(ms);
  progress.clear();
  vi.advanceTimersByTime(5000);
  return written;
}

it("shows the phase after a second, and clears it", () => {
  expect(writtenBy(true, 1100)).toEqual(["\r\u001b[KMerging… 1 s", "\r\u001b[K"]);
});

it("writes nothing in a short run, or to a pipe", () => {
  expect([writtenBy(true, 900), writtenBy(false, 5000)]).toEqual([[], []]);
});
