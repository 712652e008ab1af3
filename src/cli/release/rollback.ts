import { defineCommand } from "../command.js";
import { channelWriteOf, reportOf, type WriteFlags, withTrustFlags, withWriteFlags } from "./channel-write.js";

export const rollbackCommand = defineCommand<WriteFlags & { readonly channel: string; readonly to?: string }>({
  name: "rollback",
  description: "Point a channel at the version that it had before. Each further rollback goes further back.",
  examples: [
    "graphweld rollback --store store --channel production --key release.key",
    "graphweld rollback --store store --to 3f9a1c07be52",
  ],
  configure: (command) =>
    withTrustFlags(withWriteFlags(command))
      .option("--channel <name>", "the channel", "production")
      .option("--to <version>", "a version from the channel's history"),
  async run(flags) {
    const request = await channelWriteOf(flags, flags.channel);
    if (!request.ok) return request;
    const { rollBack } = await import("../../release/release.js");
    return reportOf(await rollBack(request.value, flags.to), request.value);
  },
});
