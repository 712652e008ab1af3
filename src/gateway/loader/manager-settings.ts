import { z } from "zod";
import { MAX_ARTIFACT_BYTES } from "../../artifact/release.js";
import { requestHeaders } from "../../config/headers.js";
import type { ArtifactManagerOptions } from "./artifact-manager.js";
import type { SourceSettings } from "./open-loader.js";

const milliseconds = z
  .number()
  .min(1)
  .max(2 ** 31 - 1);

// Strict, because a misspelt `publicKeys` would otherwise turn verification off.
const optionsSchema = z.strictObject({
  artifact: z.string().min(1),
  channel: z.string().optional(),
  publicKeys: z.array(z.string()).min(1).default([]),
  cacheDir: z.string().min(1).optional(),
  pollIntervalMs: milliseconds.default(10_000),
  headers: requestHeaders.default({}),
  downloadTimeoutMs: milliseconds.default(30_000),
  maxBytes: z.int().min(1).max(MAX_ARTIFACT_BYTES).default(MAX_ARTIFACT_BYTES),
  healthCheck: z.boolean().default(true),
  healthCheckTimeoutMs: milliseconds.default(5000),
});

interface ManagerSettings extends SourceSettings {
  readonly healthCheck: boolean;
  readonly healthCheckTimeoutMs: number;
}

/** Throws for options that cannot work. */
export function managerSettingsFrom(options: Omit<ArtifactManagerOptions, "logger">): ManagerSettings {
  const { data, error } = optionsSchema.safeParse(options);
  if (error) throw new TypeError(`The options of artifactManager are not valid.\n${z.prettifyError(error)}`);
  const { publicKeys, headers, downloadTimeoutMs, maxBytes, ...rest } = data;
  return {
    ...rest,
    publicKeys: { values: publicKeys, origin: "An entry of publicKeys" },
    download: { headers, maxBytes, timeoutMs: downloadTimeoutMs },
  };
}
