import { adaptCodes } from "./adapt.js";
import { approvalCodes } from "./approvals.js";
import { artifactCodes } from "./artifact.js";
import { authorizationCodes } from "./authorization.js";
import { baseCodes } from "./base.js";
import { apiChangeCodes, federationChangeCodes } from "./changes.js";
import type { CodeInfo, CodeTable } from "./code-info.js";
import { commandCodes } from "./command.js";
import { compositionCodes } from "./composition.js";
import { contractCodes } from "./contracts.js";
import { gatewayCodes } from "./gateway.js";
import { hintCodes } from "./hints.js";
import { identityCodes } from "./identity.js";
import { initCodes } from "./init.js";
import { inputCodes } from "./input.js";
import { limitCodes } from "./limits.js";
import { lintCodes } from "./lint.js";
import { liveCodes } from "./live.js";
import { operationCodes } from "./operations.js";
import { pluginCodes } from "./plugins.js";
import { responseCacheCodes } from "./response-cache.js";
import { routeCodes } from "./routes.js";
import { schemaCodes } from "./schema.js";
import { storeCodes } from "./store.js";
import { streamCodes } from "./streams.js";
import { subscriptionCodes } from "./subscriptions.js";
import { telemetryCodes } from "./telemetry.js";
import { trafficCodes } from "./traffic.js";
import { transportCodes } from "./transport.js";
import { typesCodes } from "./types.js";
import { uploadCodes } from "./uploads.js";

/** Every code, under the heading that the reference page gives it. */
export const codeGroups = {
  "Running a command": commandCodes,
  "Files and config": inputCodes,
  "Starting a project": initCodes,
  Schemas: schemaCodes,
  "Composition errors": compositionCodes,
  "Composition hints": hintCodes,
  "Plain services": adaptCodes,
  Contracts: contractCodes,
  "The base of a check": baseCodes,
  "Changes to the API": apiChangeCodes,
  "Changes to the federation": federationChangeCodes,
  Approvals: approvalCodes,
  "Client operations": operationCodes,
  "Running subgraphs": liveCodes,
  "TypeScript types": typesCodes,
  Lint: lintCodes,
  Artifacts: artifactCodes,
  "Stores and signatures": storeCodes,
  "The gateway": gatewayCodes,
  Authentication: identityCodes,
  Authorization: authorizationCodes,
  "Limits on requests": limitCodes,
  "Rate limits and persisted queries": trafficCodes,
  "Reaching subgraphs": transportCodes,
  "Browsers, headers and plugins": pluginCodes,
  Subscriptions: subscriptionCodes,
  "Streams to clients": streamCodes,
  Uploads: uploadCodes,
  "The response cache": responseCacheCodes,
  "REST routes": routeCodes,
  Telemetry: telemetryCodes,
} satisfies Record<string, CodeTable>;

type Groups = typeof codeGroups;
export type Code = { [Heading in keyof Groups]: keyof Groups[Heading] }[keyof Groups];

export const codeRegistry: ReadonlyMap<string, CodeInfo> = new Map(
  Object.values<CodeTable>(codeGroups).flatMap((table) => Object.entries(table)),
);
