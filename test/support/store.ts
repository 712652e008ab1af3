import { readFileSync } from "node:fs";
import { join } from "node:path";
import { serializeArtifact } from "../../src/artifact/artifact.js";
import { generateKeys, readSigningKeys } from "../../src/artifact/signing/keys.js";
import { publish } from "../../src/release/release.js";
import { scratchFolder } from "./folder.js";
import { unwrap } from "./inputs.js";

/** A new key pair: `key` signs, and also serves as a public key. */
export async function newKey() {
  const pems = generateKeys();
  const [key] = unwrap(await readSigningKeys([pems.privatePem], "a test"));
  return { ...pems, key };
}

/** A store in a new folder, written by the code behind `graphweld publish`. */
export function scratchStore(store = join(scratchFolder(), "store")) {
  const request = (more = {}) => ({
    store,
    channel: "production",
    keys: [],
    unsigned: false,
    publicKeys: [],
    signUnverified: false,
    approvals: [],
    force: false,
    ...more,
  });
  const path = (...parts: string[]) => join(store, ...parts);
  return {
    store,
    path,
    request,
    publish: (artifact, more = {}) => publish(request(more), { artifact, text: serializeArtifact(artifact) }),
    channel: (name = "production") => JSON.parse(readFileSync(path("channels", `${name}.json`), "utf8")),
  };
}
