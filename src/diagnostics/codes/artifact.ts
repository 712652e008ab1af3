import type { CodeTable } from "./code-info.js";

export const artifactCodes = {
  ARTIFACT_CORRUPT: {
    meaning: "The file is not a whole artifact: it is empty, cut short, not JSON, or lacks a key.",
    fix: "Compose it again, or copy it again. Copy to a temporary name and rename, so that no reader sees half a file.",
  },
  ARTIFACT_UNREACHABLE: {
    meaning: "An artifact's URL gave no artifact: the server did not answer in time, or answered with something else.",
    fix: "Mend the cause that the message names. Credentials go in the URL, as `user:password@` or a signed query.",
    cannotRun: true,
  },
  ARTIFACT_DIGEST_MISMATCH: {
    meaning: "The artifact's content differs from what its digest and version record, so it changed after composing.",
    fix: "Compose it again. To change a subgraph's URL in one environment, set it in gateway.yaml.",
  },
  ARTIFACT_FORMAT_UNSUPPORTED: {
    meaning: "The artifact has a newer format than this Graphweld reads.",
    fix: "Upgrade Graphweld where the artifact is read, before upgrading it where it is composed.",
  },
  ARTIFACT_FEATURE_UNSUPPORTED: {
    meaning:
      "The artifact's `requires` names a feature that this reader lacks, so serving it would give wrong answers.",
    fix: "Upgrade Graphweld where the artifact is read.",
  },
  ARTIFACT_NEEDS_TRANSLATION: {
    meaning:
      "The artifact has plain services. Its supergraph SDL alone would send them federation requests, which they cannot answer.",
    fix: "Serve it with `graphweld serve` or `Gateway`, or give `ApolloGateway` the `buildService` of `artifactManager`.",
  },
  SUPERGRAPH_INVALID: {
    meaning:
      "The supergraph SDL does not parse, or is not a supergraph. A subgraph's schema or an API schema is not one.",
    fix: "Give the file that `graphweld compose` or another composer wrote.",
  },
} satisfies CodeTable;
