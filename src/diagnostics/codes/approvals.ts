import type { CodeTable } from "./code-info.js";

export const approvalCodes = {
  APPROVAL_UNUSED: {
    meaning: "An approval matches no change between the released artifact and the graph as it is now.",
    fix: "Delete it once every environment has the release. Left in place, it would approve the same change again.",
  },
  APPROVAL_WITHOUT_REASON: {
    meaning: "`check --approve` ran without `--reason`, so the file tells a reviewer nothing.",
    fix: "Write the reason into the file before you commit it.",
  },
} satisfies CodeTable;
