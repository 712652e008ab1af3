import { problem } from "../../diagnostics/problem.js";
import { defineCommand } from "../command.js";
import { repeatable } from "../repeatable.js";
import type { Report } from "../report.js";
import { PUBLIC_KEY_FLAG, publicKeysFrom } from "./keys.js";

type VerifyFlags = {
  readonly artifact?: string;
  readonly store?: string;
  readonly channel?: string;
  readonly publicKey?: readonly string[];
};

async function runVerify({ artifact = "supergraph.json", store, channel, publicKey }: VerifyFlags): Promise<Report> {
  const publicKeys = await publicKeysFrom(publicKey);
  if (!publicKeys.ok) return publicKeys;
  const { fileReader } = await import("../../artifact/files.js");
  const { nameOfArtifact, readRelease } = await import("../../artifact/read.js");
  const reference = await (await import("../../artifact/reference.js")).resolveReference(store ?? artifact, channel);
  const read = await readRelease(store === undefined ? reference : { ...reference, kind: "store" }, {
    read: fileReader(),
    publicKeys: publicKeys.value,
  });
  if (!read.ok) return store === undefined ? (await import("../named-artifact.js")).withComposeAdvice(read) : read;

  const {
    artifact: { version, digest },
    signer,
    channel: found,
  } = read.value;
  const unchecked = problem("SIGNATURE_NOT_CHECKED", "Only digests were checked.", {
    severity: "warning",
    help: "Add --public-key to check who released it.",
  });
  const subject = found ? `Channel ${found.name} (sequence ${found.sequence})` : nameOfArtifact(artifact);
  return {
    ok: true,
    diagnostics: signer ? [] : [unchecked],
    data: { version, digest, channel: found?.name, sequence: found?.sequence, keyId: signer ?? null },
    summary: `${subject} holds version ${version}, whole${signer ? ` and signed by key ${signer}` : ""}.`,
  };
}

export const verifyCommand = defineCommand<VerifyFlags>({
  name: "verify",
  description: "Check an artifact, or a channel and its artifact, as a gateway would.",
  examples: ["graphweld verify", "graphweld verify --artifact store#staging --public-key release.pub"],
  configure: (command) =>
    command
      .option("--artifact <graph>", "a file, a URL, or a store with an optional #channel (default: supergraph.json)")
      .addOption(command.createOption("--store <folder>", "a store, in place of --artifact").conflicts("artifact"))
      .option("--channel <name>", "the store's channel (default: production)")
      .option(PUBLIC_KEY_FLAG, "a key that may have signed it (repeatable; env: GRAPHWELD_PUBLIC_KEY)", repeatable),
  run: runVerify,
});
