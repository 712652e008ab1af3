import type { Channel, HistoryEntry } from "../../artifact/store/channel.js";
import { defineCommand } from "../command.js";
import { printableLine } from "../output/terminal.js";
import type { Report } from "../report.js";
import { countFlag } from "./count-flag.js";

type VersionsFlags = { readonly store: string; readonly channel?: string; readonly limit: number };

function rowOf({ sequence, version, time, action, from, commit, author, forced }: HistoryEntry): string[] {
  const deed = `${action}${from ? ` from ${from}` : ""}${forced ? ", forced" : ""}`;
  return [`${sequence}`, version, time.replace(/\.\d+Z$/, "Z"), deed, commit?.slice(0, 12) ?? "-", author ?? "-"].map(
    printableLine,
  );
}

function describe({ name, version, signatures, history }: Channel, limit: number): string {
  const rows = history.toReversed().slice(0, limit).map(rowOf);
  const widthOf = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const signers = signatures.map(({ keyId }) => printableLine(keyId)).join(", ");
  return [
    `${name}: ${version}, ${signers ? `signed by ${signers}` : "unsigned"}`,
    ...rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widthOf(column))).join("  ")}`.trimEnd()),
    ...(history.length > limit ? [`  and ${history.length - limit} earlier (--limit)`] : []),
  ].join("\n");
}

async function runVersions({ store, channel, limit }: VersionsFlags): Promise<Report> {
  const { address, channel: named } = await (await import("../../artifact/reference.js")).resolveReference(store);
  const only = channel ?? (address === store ? undefined : named);
  const read = await (await import("../../release/inventory.js")).readChannels(address, only);
  const channels = read.flatMap((outcome) => (outcome.ok ? [outcome.value] : []));
  return {
    ok: channels.length === read.length,
    diagnostics: read.flatMap(({ diagnostics }) => diagnostics),
    data: {
      channels: channels.map(({ name, version, digest, sequence, history, signatures }) => ({
        name,
        version,
        digest,
        sequence,
        history,
        keyIds: signatures.map(({ keyId }) => keyId),
      })),
    },
    document: channels.map((each) => `${describe(each, limit)}\n`).join("\n"),
  };
}

export const versionsCommand = defineCommand<VersionsFlags>({
  name: "versions",
  description: "List a store's channels and their history.",
  examples: [
    "graphweld versions --store store",
    "graphweld versions --store https://graph.example.com/ --channel staging",
  ],
  printsDocument: true,
  configure: (command) =>
    command
      .requiredOption("--store <folder>", "the store: a folder, or a URL")
      .option("--channel <name>", "only this channel (default: all in a folder, and production at a URL)")
      .option("--limit <count>", "how many entries to show for each; JSON has them all", countFlag, 20),
  run: runVersions,
});
