import { setImmediate as nextTurn } from "node:timers/promises";
import { offsetsOfStrings, parseManifest } from "../../../config/operation-manifest.js";
import { type Failure, type Outcome, succeed } from "../../../diagnostics/diagnostic.js";
import { refuse } from "../../../diagnostics/problem.js";
import { locate, type SourceText } from "../../../diagnostics/source.js";
import { fingerprintOf } from "./fingerprint.js";
import { sha256Of } from "./protocol.js";

/** A large manifest is indexed in steps of this many operations, with requests served in between. */
const STEP = 50;

/** The listed texts, under each name that a client may give them. */
export interface OperationList {
  readonly byId: ReadonlyMap<string, string>;
  readonly byHash: ReadonlyMap<string, string>;
  readonly byFingerprint: ReadonlyMap<string, string>;
}

/** `at` is the string in the manifest to point at. */
function invalid(manifest: SourceText, fault: string, help: string, at?: string): Failure {
  const offset = at === undefined ? 0 : (offsetsOfStrings(manifest.text).get(at) ?? 0);
  return refuse("MANIFEST_INVALID", `${manifest.file} ${fault}.`, { locations: [locate(manifest, offset)], help });
}

export async function listOperations(manifests: readonly SourceText[]): Promise<Outcome<OperationList>> {
  const [byId, byHash, byFingerprint] = [
    new Map<string, string>(),
    new Map<string, string>(),
    new Map<string, string>(),
  ];
  for (const manifest of manifests) {
    const parsed = parseManifest(manifest.text);
    if ("fault" in parsed) return invalid(manifest, parsed.fault, "Give an Apollo or Relay persisted-query manifest.");
    for (const [index, { id, body }] of parsed.operations.entries()) {
      if (index % STEP === 0) await nextTurn();
      const fingerprint = fingerprintOf(body);
      if (!fingerprint) return invalid(manifest, "has an entry that is not GraphQL", "Generate it again.", body);
      const earlier = id === undefined ? undefined : byId.get(id);
      if (earlier !== undefined && earlier !== body && fingerprintOf(earlier) !== fingerprint) {
        const help = "Give each operation an id of its own, such as the hash of its text.";
        return invalid(manifest, `uses the id "${id}" for a second operation`, help, body);
      }
      if (id !== undefined) byId.set(id, body);
      byHash.set(sha256Of(body), body);
      byFingerprint.set(fingerprint, body);
    }
  }
  return succeed({ byId, byHash, byFingerprint });
}
