import { Instruments } from "./instruments.js";
import type { Snapshot } from "./snapshot.js";

const SAMPLE_MS = 100;

/** What this process uses, with all its threads. */
export function processSnapshot(): Promise<Snapshot> {
  const instruments = new Instruments();
  const { user, system } = process.cpuUsage();
  const { rss, heapUsed } = process.memoryUsage();
  instruments.counter("process_cpu_seconds_total", "CPU time, user and system.").inc((user + system) / 1e6);
  instruments.gauge("process_resident_memory_bytes", "Resident memory.").set(rss);
  instruments.gauge("process_heap_used_bytes", "The JavaScript heap in use, without the planner's.").set(heapUsed);
  return instruments.snapshot();
}

/** Returns the way to stop. A histogram, unlike the maximum since the last scrape, is right for any number of scrapers. */
export function measureEventLoop(instruments: Instruments): () => void {
  const delays = instruments.durations("event_loop_delay_seconds", "How late a timer runs, ten times a second.");
  let last = performance.now();
  const timer = setInterval(() => {
    const now = performance.now();
    delays.observe(Math.max(0, now - last - SAMPLE_MS) / 1000);
    last = now;
  }, SAMPLE_MS).unref();
  return () => clearInterval(timer);
}
