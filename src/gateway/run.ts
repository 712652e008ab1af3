import { once } from "node:events";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import type { Settings } from "./config/settings.js";
import { type Gateway, startGateway } from "./gateway.js";
import type { Log } from "./telemetry/log.js";

/** A terminal signals the whole process group, and npm passes the signal on as well, so one Ctrl-C can arrive twice. */
const ECHO_MS = 500;

/** Runs a gateway as the process's job: SIGHUP reloads, SIGTERM or SIGINT drains, and a second one ends the wait. */
export async function runGateway(settings: Settings, log: Log): Promise<Outcome<undefined>> {
  const leave = new AbortController();
  const hurry = new AbortController();
  const signalled = once(leave.signal, "abort");
  let gateway: Gateway | undefined;
  let leftAt = 0;

  function onStop(signal: NodeJS.Signals): void {
    if (!leave.signal.aborted) {
      log.info({ signal }, "Draining.");
      leftAt = performance.now();
      leave.abort();
    } else if (performance.now() - leftAt > ECHO_MS) hurry.abort();
  }
  function onHangUp(signal: NodeJS.Signals): void {
    log.info({ signal }, "Reading the artifact again.");
    gateway?.reload();
  }
  process.on("SIGTERM", onStop).on("SIGINT", onStop).on("SIGHUP", onHangUp);

  const started = await startGateway(settings, log);
  if (!started.ok) return started;
  gateway = started.value;
  await signalled;
  await gateway.stop(hurry.signal);
  log.info({}, "Stopped.");
  return succeed(undefined);
}
