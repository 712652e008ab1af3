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
} satisfies CodeTable;
