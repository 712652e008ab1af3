import { dirname, join } from "node:path";
import type { Command } from "commander";
import { countChanges } from "../../check/summary.js";
import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import type { ChannelWrite, GatedWrite, Released } from "../../release/release.js";
import { repeatable } from "../repeatable.js";
import type { Report } from "../report.js";
import { PUBLIC_KEY_FLAG, publicKeysFrom, signingKeysFrom } from "./keys.js";
import { refuseStoreFlag } from "./store-flag.js";

/** The flags of the commands that write a channel. */
export type WriteFlags = {
  readonly store: string;
  readonly key?: readonly string[];
  readonly unsigned?: boolean;
  readonly publicKey?: readonly string[];
  readonly signUnverified?: boolean;
  readonly expect?: string;
  readonly commit?: string;
  readonly author?: string;
};

export type GateFlags = WriteFlags & { readonly force?: boolean; readonly approvals?: string; readonly config: string };

export function withWriteFlags(command: Command): Command {
  return command
    .requiredOption("--store <folder>", "the store")
    .option(
      "--key <file>",
      "sign with this private key (repeatable; env: GRAPHWELD_KEY, a path or the key itself)",
      repeatable,
    )
    .addOption(
      command
        .createOption("--unsigned", "release without a key, even to a signed channel; GRAPHWELD_KEY is not read")
        .conflicts("key"),
    )
    .option("--expect <version>", "refuse unless the channel is at this version now, or with `none`, does not exist")
    .option("--author <name>", "who to record (default: from the CI service or git)")
    .option("--all-hints", "show every safe change, however many there are");
}

/** For the commands that take their version from the store. */
export function withTrustFlags(command: Command): Command {
  return command
    .option(PUBLIC_KEY_FLAG, "also trust what this key has signed (repeatable; env: GRAPHWELD_PUBLIC_KEY)", repeatable)
    .option("--sign-unverified", "sign the stored version even if no trusted key has");
}

export function withGateFlags(command: Command): Command {
  return command
    .option("--force", "release even with changes that are not approved")
    .option("--approvals <folder>", "where approval files are (default: graphweld-approvals, beside the config)")
    .option("--config <file>", "the file that lists the subgraphs; only its folder matters here", "subgraphs.yaml");
}

export async function channelWriteOf(flags: WriteFlags, channel: string): Promise<Outcome<ChannelWrite>> {
  const { store, expect, unsigned = false, signUnverified = false } = flags;
  const misuse = await refuseStoreFlag(store);
  if (misuse) return misuse;
  const keys =
    (await import("../../artifact/store/channel.js")).refuseChannelName(channel) ??
    (await signingKeysFrom(unsigned ? [] : flags.key));
  if (!keys.ok) return keys;
  const publicKeys = await publicKeysFrom(flags.publicKey);
  if (!publicKeys.ok) return publicKeys;
  const provenance = await (await import("../../release/provenance.js")).provenanceOf(flags, process.env);
  return succeed({
    store,
    channel,
    expect,
    keys: keys.value,
    unsigned,
    publicKeys: publicKeys.value,
    signUnverified,
    ...provenance,
  });
}

export async function gatedWriteOf(flags: GateFlags, channel: string): Promise<Outcome<GatedWrite>> {
  const write = await channelWriteOf(flags, channel);
  if (!write.ok) return write;
  const { APPROVALS_FOLDER, readApprovals } = await import("../../check/approvals/folder.js");
  const approvals = await readApprovals(flags.approvals ?? join(dirname(flags.config), APPROVALS_FOLDER));
  return approvals.ok
    ? succeed({ ...write.value, approvals: approvals.value, force: flags.force ?? false })
    : approvals;
}

function summaryOf({ result, release, before, after, changes }: Released, { channel, store }: ChannelWrite): string {
  const { version } = release.artifact;
  if (result === "refused") {
    const approve = `graphweld check --base "${store}#${channel}" --approve --reason "…"`;
    return `${channel} stays at ${before?.version}: version ${version} has changes that are not approved.\nApprove them with \`${approve}\`, or add --force.`;
  }
  const signers = after?.signatures.map(({ keyId }) => keyId).join(", ");
  const state = `sequence ${after?.sequence}, ${signers ? `signed by ${signers}` : "unsigned"}`;
  if (result === "unchanged") return `${channel} is already at ${version} (${state}).`;
  return `${channel} is now at ${version} (${state}).${before ? ` From ${before.version}: ${countChanges(changes)}.` : ""}`;
}

export function reportOf(outcome: Outcome<Released>, request: ChannelWrite): Report {
  if (!outcome.ok) return outcome;
  const { result, release, before, after, changes } = outcome.value;
  const { version, digest } = release.artifact;
  return {
    ok: result !== "refused",
    diagnostics: outcome.diagnostics,
    changes,
    data: {
      channel: request.channel,
      version,
      digest,
      previous: before?.version ?? null,
      sequence: after?.sequence,
      changed: result === "moved",
    },
    summary: summaryOf(outcome.value, request),
  };
}
