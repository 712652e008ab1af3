import { defineCommand } from "../command.js";
import type { Report } from "../report.js";
import { type GateFlags, gatedWriteOf, reportOf, withGateFlags, withWriteFlags } from "./channel-write.js";

type PublishFlags = GateFlags & { readonly artifact: string; readonly channel: string };

async function runPublish(flags: PublishFlags): Promise<Report> {
  const request = await gatedWriteOf(flags, flags.channel);
  if (!request.ok) return request;
  const candidate = await (await import("../../release/candidate.js")).readCandidate(flags.artifact);
  if (!candidate.ok) return (await import("../named-artifact.js")).withComposeAdvice(candidate);
  const { publish } = await import("../../release/release.js");
  return reportOf(await publish(request.value, candidate.value), request.value);
}

export const publishCommand = defineCommand<PublishFlags>({
  name: "publish",
  description: "Store an artifact and point a channel at it, unless that would break clients.",
  examples: ["graphweld publish --store store", "graphweld publish --store store --channel staging --key release.key"],
  configure: (command) =>
    withGateFlags(withWriteFlags(command))
      .option("--artifact <graph>", "a file, a URL, or a store with an optional #channel", "supergraph.json")
      .option("--channel <name>", "the channel", "production")
      .option("--commit <id>", "the commit to record (default: git's HEAD)"),
  run: runPublish,
});
