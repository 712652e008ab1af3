import type { CodeTable } from "./code-info.js";

export const storeCodes = {
  CHANNEL_NAME_INVALID: {
    meaning: "A channel's name has a character that could lead outside the store, or is too long.",
    fix: "Use up to 64 letters, digits, dots, dashes and underscores, with a letter or digit at each end.",
    cannotRun: true,
  },
  CHANNEL_NOT_FOUND: {
    meaning: "The store has no channel of this name, or is not a store.",
    fix: "Check the address and the name, or publish to the channel first.",
    cannotRun: true,
  },
  CHANNEL_CORRUPT: {
    meaning: "A channel's file is cut short, is not JSON, or lacks a key.",
    fix: "Restore it from a copy of the store. `publish --force` starts its history again.",
  },
  CHANNEL_MISMATCH: {
    meaning: "A channel's file was written for another channel, and copied or renamed.",
    fix: "Move a version between channels with `graphweld promote`.",
  },
  CHANNEL_MOVED: {
    meaning:
      "The channel does not point at the version that `--expect` names, so somebody else has released meanwhile.",
    fix: "Check the change against what the channel serves now, and run the command again.",
  },
  CHANNEL_REWOUND: {
    meaning: "A channel's file is older than one that was seen before: an old copy was restored or replayed.",
    fix: "Put the newest file back, or release again. A rollback must go through `graphweld rollback`, which raises the sequence number.",
  },
  CHANNEL_UNSIGNED: {
    meaning:
      "A signed channel was to be moved without a key, and gateways with `--public-key` would refuse it. Nothing is written. With `--unsigned`, or when `--force` replaces a damaged channel, it is written, and this is a warning.",
    fix: "Add `--key`, or set `GRAPHWELD_KEY`. To stop signing the channel, add `--unsigned`.",
    cannotRun: true,
  },
  ARTIFACT_NOT_STORED: {
    meaning:
      "A channel or its history names a version that the store does not hold: it was pruned, or has not been copied yet.",
    fix: "Publish the artifact again. Copy `artifacts/` before `channels/`.",
  },
  RELEASE_NOT_COMPARED: {
    meaning:
      "What the channel serves could not be read, so a release was compared with an earlier version or with none.",
    fix: "Restore the artifact by publishing it again. Without any to compare with, release with `--force`.",
  },
  RELEASE_FORCED: {
    meaning: "`--force` let changes through that nobody approved.",
    fix: "Tell the clients concerned. Next time, approve the changes with `check --approve`.",
  },
  NOTHING_TO_ROLL_BACK_TO: {
    meaning: "The channel's history has no earlier version, or not the one that `--to` names.",
    fix: "`graphweld versions` lists the history. To serve another version, publish or promote it.",
  },
  GATEWAY_UNREACHABLE: {
    meaning: "`status` got no answer from an address, or only a proxy's refusal or error.",
    fix: "The message gives the cause. If the gateway is restarting, add `--wait`.",
    cannotRun: true,
  },
  GATEWAY_UNRECOGNIZED: {
    meaning: "What answered `status` at `/health/ready` is not a Graphweld gateway.",
    fix: "Give the address that serves `/graphql`, with any path prefix. Redirects are not followed.",
    cannotRun: true,
  },
  GATEWAY_NOT_READY: {
    meaning: "A gateway has no supergraph yet, or is shutting down.",
    fix: "Look at its log, or add `--wait`.",
  },
  GATEWAY_VERSION_UNEXPECTED: {
    meaning: "A gateway serves another version than the one that `status --expect` names.",
    fix: "Add `--wait` to cover its poll interval. If it stays behind, its log says why.",
  },
  FLEET_VERSIONS_DIFFER: {
    meaning: "The gateways that `status` asked serve more than one version.",
    fix: "Add `--wait` while a release spreads. If one stays behind, check its channel and its log.",
  },
  FLEET_NOT_SETTLED: {
    meaning: "`status --wait` ran out of time before every gateway was ready at one version.",
    fix: "The other diagnostics name the gateways. Repair them, wait longer, or roll the release back.",
  },
  KEY_INVALID: {
    meaning: "What was given as a key is not an Ed25519 key in PEM of the kind that is needed.",
    fix: "Give the file that `graphweld keygen` wrote, or its text: `.key` to sign, and `.pub` to verify.",
    cannotRun: true,
  },
  KEY_EXISTS: {
    meaning: "`keygen` would overwrite a file, and a private key that is lost cannot be made again.",
    fix: "Choose another prefix.",
    cannotRun: true,
  },
  SIGNATURE_MISSING: {
    meaning: "An artifact or a channel has no signature, and one is required.",
    fix: "Publish it with `--key`.",
  },
  SIGNATURE_INVALID: {
    meaning: "An artifact or a channel was changed after it was signed.",
    fix: "Find out who changed it, and publish again from a trusted build.",
  },
  SIGNATURE_UNTRUSTED: {
    meaning: "An artifact or a channel is signed, but by none of the keys that are trusted here.",
    fix: "If the key is yours, add it with `--public-key`. Otherwise publish again with a trusted key.",
  },
  SIGNATURE_NOT_CHECKED: {
    meaning:
      "`verify` had no public key, so it checked digests only. Whoever can change a file can also give it a new digest.",
    fix: "Add `--public-key`.",
  },
} satisfies CodeTable;
