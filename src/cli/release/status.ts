import { allOf } from "../../diagnostics/diagnostic.js";
import { countOf } from "../../diagnostics/wording.js";
import type { GatewayState } from "../../release/fleet/ask.js";
import type { Survey } from "../../release/fleet/survey.js";
import { type CommandContext, defineCommand } from "../command.js";
import { millisecondsOf } from "../duration-flag.js";
import { withoutCommands } from "../output/job-log.js";
import { printableLine } from "../output/terminal.js";
import type { Report } from "../report.js";

type StatusFlags = { readonly expect?: string; readonly wait?: string; readonly timeout: string };

function tableOf(gateways: readonly GatewayState[]): string {
  const width = Math.max(...gateways.map(({ url }) => url.length));
  const statusWidth = Math.max(...gateways.map(({ status }) => status.length));
  return gateways
    .map(({ url, status, version }) => `${url.padEnd(width)}  ${status.padEnd(statusWidth)}  ${version ?? "-"}`)
    .map(printableLine)
    .join("\n");
}

/** Prints each thing that is waited for when it is new. */
function progressPrinter(): (survey: Survey) => void {
  let known = new Set<string>();
  return ({ diagnostics }) => {
    const messages = new Set(diagnostics.map(({ message }) => message));
    for (const message of messages) {
      if (!known.has(message)) process.stderr.write(withoutCommands(`Waiting: ${printableLine(message)}\n`));
    }
    known = messages;
  };
}

function reportOf({ gateways, diagnostics }: Survey): Report {
  const ok = diagnostics.length === 0;
  const agreed = ok ? gateways[0]?.version : null;
  const verdict = agreed ? `\n\n${countOf(gateways.length, "gateway")} at version ${printableLine(agreed)}.` : "";
  return {
    ok,
    diagnostics,
    data: { version: agreed, gateways: gateways.map(({ url, status, version }) => ({ url, status, version })) },
    summary: tableOf(gateways) + verdict,
  };
}

async function runStatus(flags: StatusFlags, { args }: CommandContext): Promise<Report> {
  const addresses = allOf(args.map((await import("../../release/fleet/address.js")).gatewayAddressOf));
  if (!addresses.ok) return addresses;
  const timeout = await millisecondsOf("--timeout", flags.timeout);
  if (!timeout.ok) return timeout;
  const wait = flags.wait === undefined ? undefined : await millisecondsOf("--wait", flags.wait);
  if (wait?.ok === false) return wait;
  const expect = await (await import("../../release/fleet/expected.js")).expectedVersion(flags.expect);
  if (!expect.ok) return expect;

  const { surveyFleet, waitForFleet } = await import("../../release/fleet/survey.js");
  const question = { addresses: addresses.value, expect: expect.value, timeout: timeout.value };
  return reportOf(await (wait ? waitForFleet(question, wait.value, progressPrinter()) : surveyFleet(question)));
}

export const statusCommand = defineCommand<StatusFlags>({
  name: "status",
  description: "Show the version that each gateway serves, and fail unless all are ready and agree.",
  examples: [
    "graphweld status http://localhost:4000",
    "graphweld status http://10.0.0.1:4000 http://10.0.0.2:4000 --expect 3f9a1c07be52 --wait 60s",
    "graphweld status http://localhost:4000 --expect store#staging",
  ],
  configure: (command) =>
    command
      .argument("<url...>", "each gateway's origin, or its /graphql or /health/ready, with any path prefix")
      .option(
        "--expect <graph>",
        "what every gateway must serve: a version or digest, an artifact's file or URL, or a store with an optional #channel",
      )
      .option("--wait <duration>", "keep asking for this long, until all are ready and agree")
      .option("--timeout <duration>", "the time that a gateway has for one answer", "5s"),
  run: runStatus,
});
