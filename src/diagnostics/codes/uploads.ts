import type { CodeTable } from "./code-info.js";

export const uploadCodes = {
  UPLOAD_MALFORMED: {
    meaning: "A multipart request is cut short, or its `operations`, `map` and files do not fit together.",
    fix: "Send `operations`, then `map`, then each file that `map` names, once. Each path must lead to a null in `variables`.",
  },
  UPLOAD_TOO_LARGE: {
    meaning: "A file is larger than the gateway accepts. No subgraph was sent the whole of it.",
    fix: "Send a smaller file, or raise `uploads.max_file_bytes` in gateway.yaml.",
  },
  UPLOAD_TOO_MANY_FILES: {
    meaning: "The request has more files than the gateway accepts.",
    fix: "Send them in several requests, or raise `uploads.max_files` in gateway.yaml.",
  },
  UPLOAD_TIMEOUT: {
    meaning: "The client stopped sending in the middle of an upload.",
    fix: "Send it again, or raise `uploads.timeout` in gateway.yaml.",
  },
  UPLOAD_FILE_UNAVAILABLE: {
    meaning: "A subgraph request needs a file that has already passed. The gateway keeps no copy of a file.",
    fix: "Send files in the order of the fields that use them, and send a file once for each subgraph that needs it.",
  },
} satisfies CodeTable;
