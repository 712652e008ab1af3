import { succeed } from "../../../diagnostics/diagnostic.js";
import { refuse } from "../../../diagnostics/problem.js";
import { placeOf } from "../../config/config-file.js";
import type { OpenFeature } from "../../pipeline/feature.js";
import { Rejection } from "../../server/rejection.js";

export const anonymous = new Rejection(401, "UNAUTHENTICATED", "This request needs authentication.", [
  "www-authenticate",
  "Bearer",
]);

export const openRequireAuth: OpenFeature = (file) => {
  const { auth, plugins } = file.config;
  if (!auth.jwt && plugins.length === 0) {
    return refuse("CONFIG_INVALID", "auth.require is on, but nothing tells the gateway who a client is.", {
      locations: placeOf(file, ["auth", "require"]),
      help: "Add auth.jwt, or a plugin that gives requests their claims.",
    });
  }
  const open = new Set(auth.public_fields);
  // With nothing public there is no need to read the body, nor to show a stranger the errors of validation.
  if (open.size === 0) return succeed({ admit: ({ claims }) => (claims ? undefined : anonymous) });

  // Client libraries add `__typename` of their own accord, so it may come along with a public field.
  const isPublic = (rootFields: readonly string[]) =>
    rootFields.some((field) => open.has(field)) &&
    rootFields.every((field) => open.has(field) || field.endsWith(".__typename"));
  return succeed({
    guard: ({ rootFields }, _variables, { claims }) => (claims || isPublic(rootFields) ? undefined : anonymous),
  });
};
