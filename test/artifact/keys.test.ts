import { generateKeyPairSync } from "node:crypto";
import { join } from "node:path";
import { expect, it } from "vitest";
import { generateKeys, readPublicKeys, readSigningKeys } from "../../src/artifact/signing/keys.js";
import { scratchFolder } from "../support/folder.js";
import { unwrap } from "../support/inputs.js";

const { id, privatePem, publicPem } = generateKeys();
const secret = privatePem.split("\n")[1];

it("reads a key as files and CI variables hold it", async () => {
  const folder = scratchFolder({
    crlf: privatePem.replaceAll("\n", "\r\n"),
    utf16: Buffer.from(`\ufeff${privatePem}`, "utf16le"),
  });
  const forms = [
    privatePem,
    privatePem.replaceAll("\n", "\\n"),
    privatePem.replaceAll("\n", " "),
    btoa(privatePem),
    join(folder, "crlf"),
    join(folder, "utf16"),
  ];
  expect(unwrap(await readSigningKeys(forms, "--key")).map((key) => key.id)).toEqual(forms.map(() => id));
  expect(unwrap(await readPublicKeys([publicPem + generateKeys().publicPem], "--public-key"))).toMatchObject([
    { id },
    {},
  ]);
});

it.each(
  [
    [readSigningKeys, publicPem, "is a public key"],
    [readPublicKeys, privatePem, "is a private key"],
    [readSigningKeys, "", "is empty"],
    [readSigningKeys, secret, "neither a key"],
    [readSigningKeys, privatePem.slice(0, -20), "holds no key"],
    [readSigningKeys, privatePem.replace(secret, secret.slice(8)), "damaged"],
    [
      readSigningKeys,
      generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ type: "pkcs8", format: "pem" }),
      "not Ed25519",
    ],
    [readSigningKeys, "no-such.key", "does not exist"],
  ].map(([read, value, words]) => ({ read, value, words })),
)("says that a key $words, and never repeats it", async ({ read, value, words }) => {
  const { ok, diagnostics } = await read([value], "KEY");
  expect([ok, diagnostics[0].message]).toEqual([false, expect.stringContaining(words)]);
  expect(JSON.stringify(diagnostics)).not.toContain(secret.slice(24, 34));
});
