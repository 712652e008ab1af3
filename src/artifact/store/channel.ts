import { z } from "zod";
import { type Failure, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { messageOf, refuse } from "../../diagnostics/problem.js";
import type { SourceText } from "../../diagnostics/source.js";
import { canonicalize } from "../artifact.js";
import { type Signed, signaturesSchema } from "../signing/signatures.js";

export const CHANNEL_FORMAT = 1;
export const DEFAULT_CHANNEL = "production";
export const MAX_CHANNEL_BYTES = 32 * 1024 * 1024;

/** Both become parts of paths and URLs, so neither can hold a separator. */
const CHANNEL_NAME = /^[a-z0-9](?:[\w.-]{0,62}[a-z0-9])?$/i;
const VERSION = /^[0-9a-f]{12}$/;

const position = {
  sequence: z.int().positive(),
  version: z.string().regex(VERSION),
  digest: z.string(),
};

const entrySchema = z.looseObject({
  ...position,
  /** `publish`, `promote` or `rollback`. */
  action: z.string(),
  time: z.string(),
  commit: z.string().optional(),
  author: z.string().optional(),
  /** The channel that a promotion came from. */
  from: z.string().optional(),
  /** The sequence number of the entry that a rollback from here returns to. */
  previous: z.int().optional(),
});

// Unknown keys are kept, because the signatures cover them.
const channelSchema = z.looseObject({
  format: z.int(),
  name: z.string(),
  ...position,
  /** The oldest first. The last is the current one. */
  history: z.array(entrySchema),
  signatures: signaturesSchema.default([]),
});

export type HistoryEntry = z.output<typeof entrySchema>;
export type Channel = z.output<typeof channelSchema>;

export const channelPath = (name: string): string => `channels/${name}.json`;
export const artifactPath = (version: string): string => `artifacts/${version}.json`;

export function refuseChannelName(name: string): Failure | undefined {
  if (CHANNEL_NAME.test(name) && !name.includes("..")) return undefined;
  return refuse("CHANNEL_NAME_INVALID", `${JSON.stringify(name.slice(0, 100))} is not a channel's name.`, {
    help: "Use up to 64 letters, digits, dots, dashes and underscores, with a letter or digit at each end.",
  });
}

/** The first line keeps a channel's signature from passing for an artifact's, whose text is JSON. */
export function signedPartOf(channel: Channel, name: string): Signed {
  const message = `graphweld channel\n${canonicalize({ ...channel, signatures: undefined })}`;
  return { name, message, signatures: channel.signatures };
}

export function serializeChannel(channel: Channel): string {
  return `${JSON.stringify(channel, null, 2)}\n`;
}

/** Without one it can be neither signed nor verified. */
function hasCanonicalForm(channel: Channel): boolean {
  try {
    canonicalize(channel);
    return true;
  } catch {
    return false;
  }
}

/** Reads the file of the channel with this name. Its signatures are not checked. */
export function parseChannel({ file, text }: SourceText, name: string): Outcome<Channel> {
  const corrupt = (cause: string) =>
    refuse("CHANNEL_CORRUPT", `${file} is not a whole channel file: ${cause}.`, {
      help: "Restore it from a copy of the store. `publish --force` starts its history again.",
    });
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    return corrupt(`it is cut short or is not JSON (${messageOf(error)})`);
  }
  const format = z.object({ format: z.int() }).safeParse(json).data?.format ?? CHANNEL_FORMAT;
  if (format > CHANNEL_FORMAT) {
    const message = `${file} has format ${format}, and this Graphweld reads up to format ${CHANNEL_FORMAT}.`;
    return refuse("ARTIFACT_FORMAT_UNSUPPORTED", message, { help: "Upgrade Graphweld here." });
  }
  const { data: channel, error } = channelSchema.safeParse(json);
  if (error) return corrupt(`its key "${error.issues[0]?.path.join(".")}" is missing or has a wrong value`);
  if (!hasCanonicalForm(channel)) return corrupt("it holds a number that is too large, or nests too deeply");
  if (channel.name === name) return succeed(channel);
  return refuse(
    "CHANNEL_MISMATCH",
    `${file} belongs to the channel ${JSON.stringify(channel.name.slice(0, 64))}, not to ${name}.`,
    {
      help: "Move a version between channels with `graphweld promote`, not by copying the file.",
    },
  );
}
