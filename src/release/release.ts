import { fileReader, isUrl } from "../artifact/files.js";
import type { Release } from "../artifact/release.js";
import type { Channel } from "../artifact/store/channel.js";
import { findChannel, readChannel } from "../artifact/store/read-store.js";
import { changeStore, type StoreWriter } from "../artifact/store/write-store.js";
import type { Approval } from "../check/approvals/approval.js";
import type { JudgedChange } from "../check/changes/change.js";
import { asWarnings, judgeChange } from "../check/verdict.js";
import { after, type Diagnostic, type Failure, fail, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { messageOf, problem, refuse } from "../diagnostics/problem.js";
import { countOf } from "../diagnostics/wording.js";
import { changesOn } from "./compare.js";
import { contractMismatch } from "./contract-guard.js";
import { isVersion, rollbackTarget } from "./history.js";
import { type Move, moveChannel } from "./move-channel.js";
import type { Provenance } from "./provenance.js";
import { type Keyring, readTrusted } from "./trust.js";

/** What every command that writes a channel takes. */
export interface ChannelWrite extends Keyring, Provenance {
  readonly store: string;
  readonly channel: string;
  /** Lets a signed channel move without a key. */
  readonly unsigned: boolean;
  /** The version that the channel must have now, or `none`. */
  readonly expect?: string | undefined;
}

export interface GatedWrite extends ChannelWrite {
  readonly approvals: readonly Approval[];
  readonly force: boolean;
}

export interface Released {
  /** `refused` when a change lacks approval. */
  readonly result: "moved" | "unchanged" | "refused";
  readonly release: Pick<Release, "artifact">;
  readonly before: Channel | undefined;
  readonly after: Channel | undefined;
  readonly changes: readonly JudgedChange[];
}

const context = { read: fileReader(), publicKeys: [] };

function refuseIfMoved(current: Channel | undefined, { channel, expect }: ChannelWrite): Failure | undefined {
  if (expect === undefined || (current ? isVersion(current, expect) : expect === "none")) return undefined;
  const state = current ? `is at ${current.version}` : "does not exist";
  return refuse("CHANNEL_MOVED", `${channel} ${state}, and --expect says ${JSON.stringify(expect.slice(0, 80))}.`, {
    help: "Check the change against what the channel serves now, and run the command again.",
  });
}

async function move(
  request: ChannelWrite,
  details: Pick<Move, "current" | "release" | "entry">,
  changes: readonly JudgedChange[],
  writer: StoreWriter,
): Promise<Outcome<Released>> {
  const { store, channel: name, keys, unsigned } = request;
  const moved = await moveChannel({ store, name, keys, unsigned, ...details }, writer);
  if (!moved.ok) return moved;
  const { channel, hasMoved } = moved.value;
  return succeed(
    {
      result: hasMoved ? "moved" : "unchanged",
      release: details.release,
      before: details.current,
      after: channel,
      changes,
    },
    moved.diagnostics,
  );
}

function mayHaveBeenSigned(channel: string): Diagnostic {
  return problem("CHANNEL_UNSIGNED", `${channel} starts again unsigned. Its damaged file may have been signed.`, {
    severity: "warning",
    help: "If its gateways have --public-key, release it again with --key.",
  });
}

/** Points a channel at an artifact, if every change from what it serves now is harmless, approved or forced. */
async function releaseIfAllowed(
  request: GatedWrite,
  release: Move["release"],
  entry: Move["entry"],
  writer: StoreWriter,
): Promise<Outcome<Released>> {
  const { store, approvals, force } = request;
  const found = await findChannel(store, request.channel, context.read);
  const startsAgain = force && /^CHANNEL_(CORRUPT|MISMATCH)$/.test(found.diagnostics[0]?.code ?? "");
  if (!found.ok && !startsAgain) return found;
  const current = found.ok ? found.value : undefined;
  const moved = refuseIfMoved(current, request);
  if (moved) return moved;

  const compared = await changesOn(store, current, release.artifact);
  if (!compared.ok && !force) return compared;
  const mismatch = compared.ok ? contractMismatch(request.channel, compared.value.served, release.artifact) : [];
  if (mismatch.length > 0 && !force) return fail(mismatch);
  const notes = asWarnings([...found.diagnostics, ...compared.diagnostics, ...mismatch]);
  if (startsAgain && request.keys.length === 0) notes.push(mayHaveBeenSigned(request.channel));
  const changes = (compared.ok ? compared.value.changes : []).map((change) => judgeChange(change, { approvals }));
  const failing = changes.filter(({ status }) => status === "failing");
  if (failing.length > 0 && !force)
    return succeed({ result: "refused", release, before: current, after: current, changes }, notes);

  if (failing.length > 0)
    notes.push(
      problem("RELEASE_FORCED", `--force lets ${countOf(failing.length, "unapproved change")} through.`, {
        severity: "warning",
      }),
    );
  const forced = changes.map(
    (change): JudgedChange =>
      failing.includes(change) ? { ...change, status: "approved", reason: "--force" } : change,
  );
  const recorded = {
    ...entry,
    previous: current?.sequence,
    ...(failing.length + mismatch.length > 0 && { forced: true }),
  };
  const released = await move(request, { current, release, entry: recorded }, forced, writer);
  return released.ok ? after(notes, released) : released;
}

export function publish(request: GatedWrite, release: Move["release"]): Promise<Outcome<Released>> {
  const { store, commit, author } = request;
  return changeStore(store, (writer) =>
    releaseIfAllowed(request, release, { action: "publish", commit, author }, writer),
  );
}

/** Checks that the channel exists before taking the lock, which would make a store's folder where there is none. */
async function changeFrom<Value>(
  store: string,
  name: string,
  change: (channel: Channel, writer: StoreWriter) => Promise<Outcome<Value>>,
): Promise<Outcome<Value>> {
  const known = isUrl(store) ? undefined : await readChannel(store, name, context);
  if (known?.ok === false) return known;
  return changeStore(store, async (writer) => {
    const channel = await readChannel(store, name, context);
    return channel.ok ? change(channel.value, writer) : channel;
  });
}

export function promote(request: GatedWrite, from: string): Promise<Outcome<Released>> {
  return changeFrom(request.store, from, async (source, writer) => {
    const release = await readTrusted(request.store, source, source, request);
    if (!release.ok) return release;
    const entry = { action: "promote", commit: source.history.at(-1)?.commit, author: request.author, from };
    return releaseIfAllowed(request, release.value, entry, writer);
  });
}

/** No change blocks a rollback, and neither does a current artifact that cannot be read. */
export function rollBack(request: ChannelWrite, to: string | undefined): Promise<Outcome<Released>> {
  return changeFrom(request.store, request.channel, async (current, writer) => {
    const target = refuseIfMoved(current, request) ?? rollbackTarget(current, to);
    if (!target.ok) return target;
    const release = await readTrusted(request.store, current, target.value, request);
    if (!release.ok) return release;

    const compared = await changesOn(request.store, current, release.value.artifact).catch((error) =>
      refuse("RELEASE_NOT_COMPARED", `The changes cannot be listed: ${messageOf(error)}`),
    );
    const changes = (compared.ok ? compared.value.changes : []).map(
      (change): JudgedChange => ({ ...change, status: "passing" }),
    );
    const entry = {
      action: "rollback",
      commit: target.value.commit,
      author: request.author,
      previous: target.value.previous,
    };
    return after(
      asWarnings(compared.diagnostics),
      await move(request, { current, release: release.value, entry }, changes, writer),
    );
  });
}
