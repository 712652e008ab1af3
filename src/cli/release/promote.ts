import { defineCommand } from "../command.js";
import {
  type GateFlags,
  gatedWriteOf,
  reportOf,
  withGateFlags,
  withTrustFlags,
  withWriteFlags,
} from "./channel-write.js";

export const promoteCommand = defineCommand<GateFlags & { readonly from: string; readonly to: string }>({
  name: "promote",
  description: "Point a channel at the version that another has, under the checks of publish.",
  examples: ["graphweld promote --store store --from staging --to production --key release.key"],
  configure: (command) =>
    withTrustFlags(withGateFlags(withWriteFlags(command)))
      .requiredOption("--from <channel>", "the channel that has the version")
      .requiredOption("--to <channel>", "the channel to move"),
  async run(flags) {
    const request = await gatedWriteOf(flags, flags.to);
    if (!request.ok) return request;
    const { promote } = await import("../../release/release.js");
    return reportOf(await promote(request.value, flags.from), request.value);
  },
});
