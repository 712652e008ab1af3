import { isDeepStrictEqual } from "node:util";
import { within, withSuffix } from "../../artifact/files.js";
import { readRelease } from "../../artifact/read.js";
import type { Reference } from "../../artifact/reference.js";
import type { Release } from "../../artifact/release.js";
import type { PublicKey } from "../../artifact/signing/keys.js";
import { channelPath } from "../../artifact/store/channel.js";
import { findChannel, readChannel, readStored } from "../../artifact/store/read-store.js";
import { type Failure, fail, type Severity, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { type Fetch, Snapshot } from "./snapshot.js";
import type { Reading } from "./source.js";

export interface ReaderOptions {
  readonly publicKeys: readonly PublicKey[];
  /** How long a channel's artifact or signature may be missing before that is a warning. */
  readonly patienceMs: number;
  /** A verified release, whose artifact need not be read again. */
  readonly known?: Release | undefined;
}

export interface Attempt {
  readonly reading: Reading;
  /** `incomplete`: a file that the channel needs is missing. `overloaded`: the server failed, or was too slow. */
  readonly state: "good" | "incomplete" | "unreadable" | "overloaded" | "refused";
}

const as = (severity: Severity, { diagnostics }: Failure): Failure =>
  fail(diagnostics.map((diagnostic) => ({ ...diagnostic, severity })));

/** A gateway outwaits a file or channel that is not there yet. */
function awaited(failure: Failure): Failure {
  const [first] = failure.diagnostics;
  if (first?.code === "CHANNEL_NOT_FOUND") return as("warning", failure);
  if (first?.code !== "FILE_NOT_FOUND") return failure;
  return refuse("ARTIFACT_UNAVAILABLE", first.message, {
    severity: "warning",
    help: "Run `graphweld compose`, or point --artifact at the file or store. It is loaded as soon as it is there.",
  });
}

function stateOf({ release, version }: Reading, { last }: Snapshot): Attempt["state"] {
  if (release.ok) return "good";
  const isMissing = last?.file.ok === true && last.file.value === undefined;
  // A bucket that may not be listed answers 403 for a file that it does not have.
  if (version && (isMissing || last?.status === 403)) return "incomplete";
  if (last?.isOverloaded) return "overloaded";
  return isMissing || last?.file.ok === false ? "unreadable" : "refused";
}

/** Reads and verifies a source over and over, and parses nothing for as long as its files stay the same. */
export class ReleaseReader {
  readonly #fetch: Fetch;
  readonly #options: ReaderOptions;
  #known: Release | undefined;
  /** What an address of the kind `either` has turned out to be. */
  #kind: Reference["kind"] = "either";
  #last: { reference: Reference; snapshot: Snapshot; attempt: Attempt; since: number } | undefined;

  constructor(fetch: Fetch, options: ReaderOptions) {
    this.#fetch = fetch;
    this.#options = options;
    this.#known = options.known;
  }

  async read(reference: Reference, afresh: boolean): Promise<Attempt> {
    const snapshot = new Snapshot(this.#fetch);
    const last = isDeepStrictEqual(this.#last?.reference, reference) ? this.#last : undefined;
    if (last && (await snapshot.repeats(last.snapshot, afresh || last.attempt.state !== "good"))) {
      last.snapshot = snapshot;
      if (performance.now() - last.since >= this.#options.patienceMs) last.attempt = overdue(last.attempt);
      return last.attempt;
    }

    const found = await this.#find(reference, snapshot);
    const state = stateOf(found, snapshot);
    let { release } = found;
    if (release.ok) {
      this.#known = release.value;
      const { address, channel } = reference;
      // A stored artifact never changes, so the channel's file alone says whether there is news.
      const isStored = release.value.channel !== undefined;
      snapshot.keepOnly(isStored ? [within(address, channelPath(channel))] : [address, withSuffix(address, ".sig")]);
    } else release = state === "incomplete" ? as("info", release) : awaited(release);
    const isUnreadable = state === "unreadable" || state === "overloaded";
    const attempt = { state, reading: { ...found, release, isUnreadable } };
    this.#last = { reference, snapshot, attempt, since: performance.now() };
    return attempt;
  }

  async #find(reference: Reference, { read }: Snapshot): Promise<Reading> {
    const { address, channel: name } = reference;
    const context = { read, publicKeys: this.#options.publicKeys };
    if (reference.kind === "either" && this.#kind === "either") {
      const probe = await findChannel(address, name, read);
      if (probe.ok && probe.value) this.#kind = "store";
    }
    const kind = reference.kind === "either" ? this.#kind : reference.kind;
    if (kind !== "store") {
      const release = await readRelease({ ...reference, kind }, context);
      if (release.ok) this.#kind = "file";
      if (kind === "file" || release.diagnostics[0]?.code !== "ARTIFACT_UNREACHABLE") return { release };
      // The address may yet be a store's, so say what is wrong with it as one too.
      const asStore = (await readChannel(address, name, context)).diagnostics;
      return { release: fail([...release.diagnostics, ...asStore.filter(({ code }) => code.startsWith("CHANNEL_"))]) };
    }

    const channel = await readChannel(address, name, context);
    if (!channel.ok) return { release: channel };
    const { version } = channel.value;
    if (this.#known && isDeepStrictEqual(this.#known.channel, channel.value))
      return { release: succeed(this.#known), version };
    const stored = await readStored(address, channel.value, context);
    return { release: stored.ok ? succeed({ ...stored.value, channel: channel.value }) : stored, version };
  }
}

function overdue(attempt: Attempt): Attempt {
  const { release } = attempt.reading;
  if (release.ok || release.diagnostics[0]?.severity !== "info") return attempt;
  return { ...attempt, reading: { ...attempt.reading, release: as("warning", release) } };
}
