import type { CodeTable } from "./code-info.js";

export const pluginCodes = {
  CSRF_ERROR: {
    meaning: "A page of any website could have made a browser send this request, with its user's cookies.",
    fix: "Send `content-type: application/json` or `apollo-require-preflight: true`, with a GET too.",
  },
  CORS_ORIGIN_REFUSED: {
    meaning: "A browser asked whether a page may call the gateway, and the page's origin is not allowed.",
    fix: "Add the origin, with its scheme and port, to `cors.origins` in gateway.yaml.",
  },
  SUBGRAPH_ERROR_MASKED: {
    meaning: "A subgraph answered with errors, and `mask_errors` kept their messages from the client.",
    fix: "Read them in this log line. Its `requestId` is the `x-request-id` of the client's response.",
  },
  PLUGIN_INVALID: {
    meaning: "A module in `plugins` is missing, failed to load, or does not give a plugin with known hooks.",
    fix: "Correct its path, from the folder of gateway.yaml, or mend the module as the message says.",
    cannotRun: true,
  },
  PLUGIN_FAILED: {
    meaning: "A plugin's hook threw, took too long or gave something invalid, so what it guards was withheld.",
    fix: "Find the cause in the gateway's log, by the request's id. A slow hook needs a longer `timeout`.",
  },
  PLUGIN_REFUSED: {
    meaning: "A plugin refused the request, and gave no code of its own.",
    fix: "Do what the message says, or ask whoever runs the gateway.",
  },
} satisfies CodeTable;
