import { mkdir, open, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { InvalidArgumentError } from "commander";
import { refuse, systemCodeOf } from "../../diagnostics/problem.js";
import { displayPath } from "../../diagnostics/source.js";
import { defineCommand } from "../command.js";
import type { Report } from "../report.js";

/** Without a last part, the private key would be the hidden file `.key`, which is easy to commit unseen. */
function parsePrefix(prefix: string): string {
  if (/(^|[\\/])\.{0,2}$/.test(prefix)) throw new InvalidArgumentError("End it with a name, such as keys/release.");
  return prefix;
}

async function runKeygen({ out }: { readonly out: string }): Promise<Report> {
  const { id, privatePem, publicPem } = (await import("../../artifact/signing/keys.js")).generateKeys();
  const [key, publicKey] = [displayPath(`${out}.key`), displayPath(`${out}.pub`)];
  const created: string[] = [];
  for (const [path, content, mode] of [
    [key, privatePem, 0o600],
    [publicKey, publicPem, 0o644],
  ] as const) {
    try {
      await mkdir(dirname(path), { recursive: true }).catch(() => undefined);
      const file = await open(path, "wx", mode);
      created.push(path);
      await file.writeFile(content).finally(() => file.close());
    } catch (error) {
      await Promise.all(created.map((half) => rm(half, { force: true })));
      if (systemCodeOf(error) === "EEXIST")
        return refuse("KEY_EXISTS", `${path} already exists.`, { help: "Choose another prefix with --out." });
      const { causeOfUnwritable } = await import("../../artifact/atomic-write.js");
      return refuse("FILE_UNWRITABLE", `${path} cannot be written: ${causeOfUnwritable(error)}.`, {
        help: "Mend that, or choose another prefix.",
      });
    }
  }
  return {
    ok: true,
    diagnostics: [],
    data: { keyId: id, key, publicKey },
    summary: `Made key ${id}.\n${key} signs releases (--key). Keep it as a secret of your CI, and out of git.\n${publicKey} verifies them (--public-key). Give it to every gateway.`,
  };
}

export const keygenCommand = defineCommand({
  name: "keygen",
  description: "Make an Ed25519 key pair for signing releases.",
  examples: ["graphweld keygen --out release"],
  configure: (command) =>
    command.requiredOption("--out <prefix>", "writes PREFIX.key and PREFIX.pub, and overwrites nothing", parsePrefix),
  run: runKeygen,
});
