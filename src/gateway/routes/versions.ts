import { buildASTSchema, parse } from "graphql";
import { apiDocumentOf } from "../../artifact/api-document.js";
import type { Artifact } from "../../artifact/artifact.js";
import { fail, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { limitsOf } from "../config/limit-settings.js";
import type { GatewayConfig } from "../config/schema.js";
import { type InputObjects, inputObjectsOf } from "./input-types.js";
import type { Route } from "./load.js";
import { openApiOf } from "./openapi/document.js";
import { breakagesOf } from "./vet.js";

/** The little that routes need of a version's schema, which is not kept. */
export interface RoutesView {
  readonly inputObjects: InputObjects;
  readonly openApi: string;
}

/** The versions that the routes fit. One that was vetted may still fail a later step, so a request names the live one. */
export class RouteVersions {
  readonly #routes: readonly Route[];
  readonly #config: GatewayConfig;
  /** In the order of their vetting. */
  readonly #views = new Map<string | undefined, RoutesView>();

  constructor(routes: readonly Route[], config: GatewayConfig) {
    this.#routes = routes;
    this.#config = config;
  }

  vet({ version, supergraphSdl }: Artifact): Outcome<undefined> {
    const { auth, openapi } = this.#config;
    const schema = buildASTSchema(apiDocumentOf(parse(supergraphSdl, { noLocation: true })), { assumeValid: true });
    const breakages = this.#routes.flatMap((route) => breakagesOf(route, schema, limitsOf(this.#config)));
    if (breakages.length > 0) return fail(breakages);
    const tokens = !auth.jwt ? "none" : auth.require && auth.public_fields.length === 0 ? "required" : "optional";
    this.#views.delete(version);
    this.#views.set(version, {
      inputObjects: inputObjectsOf(this.#routes, schema),
      openApi: openapi === false ? "" : openApiOf(this.#routes, schema, version, tokens),
    });
    return succeed(undefined);
  }

  /** Also forgets the versions before it, which are vetted again if they return. */
  live(version: string | undefined): RoutesView {
    const view = this.#views.get(version);
    if (!view) throw new Error(`Version ${version} was not vetted for the routes.`);
    for (const earlier of this.#views.keys()) {
      if (earlier === version) break;
      this.#views.delete(earlier);
    }
    return view;
  }
}
