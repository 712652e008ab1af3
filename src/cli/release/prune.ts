import { countOf } from "../../diagnostics/wording.js";
import { defineCommand } from "../command.js";
import { countFlag } from "./count-flag.js";
import { refuseStoreFlag } from "./store-flag.js";

export const pruneCommand = defineCommand<{ readonly store: string; readonly keep: number; readonly dryRun?: boolean }>(
  {
    name: "prune",
    description: "Remove the artifacts that no channel or its recent history needs.",
    examples: ["graphweld prune --store store --keep 20"],
    configure: (command) =>
      command
        .requiredOption("--store <folder>", "the store")
        .option("--keep <count>", "how many earlier versions of each channel stay", countFlag, 10)
        .option("--dry-run", "only say what would be removed"),
    async run({ store, keep, dryRun = false }) {
      const misuse = await refuseStoreFlag(store);
      if (misuse) return misuse;
      const pruned = await (await import("../../release/inventory.js")).prune(store, keep, dryRun);
      if (!pruned.ok) return pruned;
      const { removed, kept } = pruned.value;
      const summary = `${dryRun ? "Would remove" : "Removed"} ${countOf(removed.length, "artifact")}, leaving ${kept.length}.`;
      return { ...pruned, data: { removed, kept }, summary: [...removed, summary].join("\n") };
    },
  },
);
