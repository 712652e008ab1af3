import type { CodeTable } from "./code-info.js";

export const gatewayCodes = {
  LISTEN_FAILED: {
    meaning: "The gateway could not listen: the port is taken or reserved, or the host is not this machine's.",
    fix: "Stop what uses the port, or choose another address with --host and --port. `--port 0` takes any free port.",
    cannotRun: true,
  },
  ARTIFACT_UNAVAILABLE: {
    meaning: "The artifact is missing or cannot be read. The gateway waits for it, and serves the last good version.",
    fix: "Run `graphweld compose`, or point --artifact at the file. The gateway loads it as soon as it is there.",
  },
  CACHE_REFUSED: {
    meaning: "The gateway's copy of its last good release is damaged, lacks a trusted signature, or cannot be served.",
    fix: "Make the artifact's source available. The next version that loads replaces the copy.",
  },
  CACHE_UNWRITABLE: {
    meaning: "The gateway cannot keep its last good release on disk, so it cannot restart while the source is down.",
    fix: "Name a folder that it may write to with --cache-dir.",
  },
  HEALTH_CHECK_FAILED: {
    meaning: "A new version is held back because a subgraph that it needs does not answer `{ __typename }`.",
    fix: "Start the subgraph or correct its URL; the check is repeated. `reload.health_check: off` skips it.",
  },
  SUBGRAPH_URL_MISSING: {
    meaning: "Neither the artifact nor gateway.yaml has a URL for a subgraph, so the artifact is refused.",
    fix: "Set `subgraphs.NAME.url` in gateway.yaml and restart, or set `routing_url` in subgraphs.yaml and compose.",
  },
  SUBGRAPH_URL_UNUSABLE: {
    meaning: "A subgraph's URL in the supergraph is not an http or https URL, or holds credentials.",
    fix: "Set `subgraphs.NAME.url` in gateway.yaml and restart, or correct the URL and compose again.",
  },
  SUBGRAPH_OVERRIDE_UNUSED: {
    meaning: "gateway.yaml has settings for a subgraph that the supergraph does not have.",
    fix: "Correct the name or remove the entry. An entry for a subgraph that a later version adds can stay.",
  },
  ENGINE_FEATURE_UNSUPPORTED: {
    meaning: "The supergraph uses a feature, such as @authenticated, that the engine cannot enforce or run.",
    fix: "Remove the feature from the subgraphs and compose again. Until then the last good version serves.",
  },
  ENGINE_FEATURE_IGNORED: {
    meaning: "The supergraph is served, but a feature in it, such as @cost, has no effect on this engine.",
    fix: "Do not rely on the feature, or remove it from the subgraphs.",
  },
  SHUTDOWN_GRACE_EXCEEDED: {
    meaning: "Requests were still running when the grace period ended, and their connections were closed.",
    fix: "Raise `shutdown.grace` in gateway.yaml, or lower the subgraphs' timeouts below it.",
  },
  WORKER_ENDED: {
    meaning: "A worker process ended or stopped answering. Its open connections are lost, and another takes its place.",
    fix: "Look for its last words on stderr. SIGKILL from outside often means that the memory limit is too low.",
  },
  ADMIN_REQUEST_REFUSED: {
    meaning: "A request to the admin listener came from a web page, or named a host that a loopback listener is not.",
    fix: "Send it without an Origin header, to localhost or to the listener's own address.",
  },
  ADMIN_TOKEN_REQUIRED: {
    meaning:
      "`POST /reload` or `POST /cache/invalidate` came without the right bearer token, or the listener is off loopback and has no token.",
    fix: "Set GRAPHWELD_ADMIN_TOKEN or `admin.token`, and send the header `authorization: Bearer TOKEN`.",
  },
  FOREIGN_REQUEST_REFUSED: {
    meaning:
      "A request to `dev`, or for the explorer, came from a page of another site, or named a host that may belong to one.",
    fix: "Use localhost, an IP address or the name given with `--host`. A front end reaches `dev` through a proxy on localhost, or from `cors.origins`.",
  },
  BAD_REQUEST: {
    meaning: "The request is not GraphQL over HTTP: its method, media type, JSON or parameters are wrong.",
    fix: 'POST `{ "query": "…" }` to /graphql as application/json, or GET it with ?query= and `apollo-require-preflight: true`.',
  },
  REQUEST_TOO_LARGE: {
    meaning: "The request's body, as sent or after decompression, is larger than the gateway accepts.",
    fix: "Send less, or raise `limits.max_body_bytes` in gateway.yaml.",
  },
  MAX_TOKENS_LIMIT: {
    meaning: "The operation's text has more tokens than the gateway accepts.",
    fix: "Move long values into variables, or raise `limits.max_tokens` in gateway.yaml.",
  },
  MAX_RECURSION_LIMIT: {
    meaning: "The operation or its variables nest deeper than the gateway accepts.",
    fix: "Flatten the request, or raise `limits.max_nesting` in gateway.yaml.",
  },
  GRAPHQL_PARSE_FAILED: {
    meaning: "The operation has a syntax error.",
    fix: "Correct the text at the line and column in the error's `locations`.",
  },
  GRAPHQL_VALIDATION_FAILED: {
    meaning: "The operation does not fit the API schema of the version that answered.",
    fix: "Correct the operation. `graphweld print api` shows the schema.",
  },
  OPERATION_RESOLUTION_FAILURE: {
    meaning: "`operationName` is not in the document, or is missing while the document has several operations.",
    fix: "Set `operationName` to the name of one of the document's operations.",
  },
  OPERATION_NOT_SUPPORTED: {
    meaning: "The operation is of a kind that the engine or the schema does not have, such as a subscription.",
    fix: "Send a query or a mutation that the API schema has.",
  },
  BAD_USER_INPUT: {
    meaning: "A variable is missing, or its value does not fit its type.",
    fix: "Correct the variable that the message names.",
  },
  QUERY_PLANNING_FAILED: {
    meaning: "The operation is valid, but the planner found no way to fetch it within its limits.",
    fix: "Simplify the operation. If it is simple already, report it with the subgraphs' schemas.",
  },
  QUERY_PLANNING_TIMEOUT: {
    meaning: "Validating and planning an operation took longer than `limits.planning_timeout`.",
    fix: "Simplify the operation, or raise the limit.",
  },
  OPERATION_TOO_LARGE: {
    meaning: "With every fragment written out where it is spread, an operation has over 50,000 fields.",
    fix: "Spread fewer fragments inside one another, or split the operation.",
  },
  SUBREQUEST_HTTP_ERROR: {
    meaning: "A subgraph could not be reached, or answered with something other than a GraphQL response.",
    fix: "Find the request's id in the gateway's log, which has the address and the cause.",
  },
  SUBREQUEST_TIMEOUT: {
    meaning: "A subgraph did not finish its answer in time. A mutation may still have been applied.",
    fix: "Find out why the subgraph is slow, or raise its `timeout` in gateway.yaml.",
  },
  DOWNSTREAM_SERVICE_ERROR: {
    meaning:
      "A subgraph reported an error with no code of its own, or answered with data that does not fit the schema.",
    fix: "Look at the subgraph in `extensions.serviceName`. Without one, find the request's id in the gateway's log.",
  },
  SERVICE_UNAVAILABLE: {
    meaning: "The gateway has no supergraph yet, or is shutting down. The request was not run.",
    fix: "Send it again. If the gateway stays unready, its log says why the artifact is not served.",
  },
} satisfies CodeTable;
