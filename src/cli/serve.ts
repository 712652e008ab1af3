import type { Flags } from "../gateway/config/overrides.js";
import { engineNames } from "../gateway/engine/engines.js";
import type { LogOptions } from "../gateway/telemetry/create-log.js";
import { logDiagnostic } from "../gateway/telemetry/log.js";
import { type CommandContext, defineCommand } from "./command.js";
import type { Format } from "./output/formats.js";
import { paintFor, unpainted } from "./output/terminal.js";
import { PUBLIC_KEY_FLAG } from "./release/keys.js";
import { repeatable } from "./repeatable.js";
import type { Report } from "./report.js";

function logStyleFor(format: Format): LogOptions["style"] {
  if (format === "json") return "documents";
  if (!process.stdout.isTTY) return "json";
  return paintFor(process.stdout, process.env) === unpainted ? "plain" : "coloured";
}

async function runServe(flags: Flags, { format }: CommandContext): Promise<Report | undefined> {
  const { loadSettings } = await import("../gateway/config/settings.js");
  const settings = await loadSettings(flags, process.env);
  if (!settings.ok) return settings;

  const { createLog } = await import("../gateway/telemetry/create-log.js");
  const log = await createLog({ level: settings.value.logLevel, style: logStyleFor(format), stream: process.stdout });

  for (const warning of settings.diagnostics) logDiagnostic(log, warning);

  const { runGateway } = await import("../gateway/run.js");
  const ran = await runGateway(settings.value, log);
  if (!ran.ok) return ran;

  // A connection that is still being opened cannot be cancelled, and would keep the process past its grace period.
  await new Promise((resolve) => process.stdout.write("", resolve));
  return process.exit(0);
}

export const serveCommand = defineCommand<Flags>({
  name: "serve",
  description: "Run the gateway, and reload the artifact whenever it changes.",
  examples: [
    "graphweld serve",
    "graphweld serve --artifact /etc/graph/supergraph.json --host 0.0.0.0 --port 8080",
    "graphweld serve --artifact https://cdn.example.com/store --channel staging --public-key release.pub",
  ],
  configure: (command) =>
    command
      .option(
        "--artifact <graph>",
        "the path or URL of an artifact, or of a store with an optional #channel (default: supergraph.json, env: GRAPHWELD_ARTIFACT)",
      )
      .option("--channel <name>", "the store's channel (default: production, env: GRAPHWELD_CHANNEL)")
      .option(
        PUBLIC_KEY_FLAG,
        "serve only what such a key has signed (repeatable; env: GRAPHWELD_PUBLIC_KEY)",
        repeatable,
      )
      .option("--poll-interval <duration>", "how often a URL is polled (default: 10s, env: GRAPHWELD_POLL_INTERVAL)")
      .option(
        "--cache-dir <folder>",
        "where the last good release is kept (default: ~/.cache/graphweld, env: GRAPHWELD_CACHE_DIR)",
      )
      .option("--config <file>", "the gateway's settings (default: gateway.yaml if it exists, env: GRAPHWELD_CONFIG)")
      .option("--engine <name>", `what runs operations: ${engineNames.join(", ")} (env: GRAPHWELD_ENGINE)`)
      .option("--host <address>", "the address to listen on (default: 127.0.0.1, env: GRAPHWELD_HOST)")
      .option("--port <number>", "the port to listen on, or 0 for any (default: 4000, env: GRAPHWELD_PORT)")
      .option("--workers <number>", "the processes that serve requests (default: 1, env: GRAPHWELD_WORKERS)")
      .option(
        "--admin-port <number>",
        "serve /status, /metrics and /reload on this port, or 0 for any (env: GRAPHWELD_ADMIN_PORT)",
      )
      .option("--admin-host <address>", "the address for --admin-port (default: 127.0.0.1, env: GRAPHWELD_ADMIN_HOST)")
      .option("--log-level <level>", "debug, info, warn, error or silent (default: info, env: GRAPHWELD_LOG_LEVEL)"),
  run: runServe,
});
