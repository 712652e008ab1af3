import { createRequire } from "node:module";
import type { Diagnostic, Location } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";

const composer: { version: string } = createRequire(import.meta.url)("@apollo/composition/package.json");
export const COMPOSER_VERSION = composer.version;

/** Rover's forms (`2`, `latest-2`, `=2.9.3`, `v2.9.3`, `=2.10.0-preview.3`), and `2.9` or `2.9.3` as people type them. */
export const FEDERATION_VERSION = /^(?:latest-(\d+)|=? ?v?(\d+)(?:\.(\d+)(?:\.(\d+)([-+][\w.+-]+)?)?)?)$/;

/** What stands between the version that the config asks for and the one composer that Graphweld has. */
export function judgeFederationVersion(asked: string, location: Location): Diagnostic[] {
  const [, latest, exactMajor, minor, patch, suffix] = FEDERATION_VERSION.exec(asked) ?? [];
  const major = Number(latest ?? exactMajor);
  const [ownMajor = 0, ownMinor = 0, ownPatch] = COMPOSER_VERSION.split(".").map(Number);
  const locations = [location];
  const differs = (message: string, help: string) => [
    problem("FEDERATION_VERSION_DIFFERS", message, { severity: "warning", locations, help }),
  ];

  if (major < 2) {
    return differs(
      `federation_version ${asked} asks for Federation 1 composition, but Graphweld composes with ${COMPOSER_VERSION}.`,
      "Federation 1 subgraphs compose as they are, but the supergraph needs a Federation 2 gateway. Write federation_version: 2 to accept that.",
    );
  }
  if (major > ownMajor || Number(minor ?? 0) > ownMinor) {
    const message = `federation_version ${asked} is newer than Graphweld's composer, ${COMPOSER_VERSION}.`;
    const help = `Upgrade Graphweld, or write federation_version: 2 if the subgraphs need nothing past ${ownMajor}.${ownMinor}.`;
    return [problem("FEDERATION_VERSION_UNSUPPORTED", message, { locations, help })];
  }
  if (Number(minor ?? ownMinor) === ownMinor && Number(patch ?? ownPatch) === ownPatch && !suffix) return [];
  return differs(
    `federation_version asks for ${asked}, but Graphweld composes with ${COMPOSER_VERSION}.`,
    `Write federation_version: 2, or =${COMPOSER_VERSION}. To keep the composer fixed, pin Graphweld's own version.`,
  );
}
