export const healthCheckModes = ["changed", "all", "off"] as const;

export interface HealthSettings {
  readonly mode: (typeof healthCheckModes)[number];
  readonly timeoutMs: number;
}
