import type { KeyPath } from "../../config/config-node.js";
import type { Config } from "../../config/read-config.js";
import type { Location } from "../../diagnostics/diagnostic.js";
import type { GatewayConfig } from "./schema.js";

/** gateway.yaml as features read it. It is plain data, so that workers can be sent it. */
export interface ConfigFile {
  readonly config: GatewayConfig;
  /** What the paths in it start from. */
  readonly folder: string;
  readonly places: ReadonlyMap<string, Location>;
}

export function configFileOf(read: Config<GatewayConfig>, folder: string): ConfigFile {
  const places = new Map<string, Location>();
  function note(value: unknown, path: KeyPath): void {
    if (!read.nodeAt(path)) return;
    if (path.length > 0) places.set(JSON.stringify(path), read.locateKey(path));
    if (typeof value !== "object" || value === null) return;
    for (const [key, inner] of Object.entries(value)) note(inner, [...path, Array.isArray(value) ? Number(key) : key]);
  }
  note(read.value, []);
  return { config: read.value, folder, places };
}

/** Where a key is written, or else its nearest parent: the `locations` of a diagnostic. */
export function placeOf(file: ConfigFile, path: KeyPath): Location[] {
  const place = file.places.get(JSON.stringify(path));
  return place ? [place] : path.length > 0 ? placeOf(file, path.slice(0, -1)) : [];
}
