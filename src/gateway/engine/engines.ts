import type { StartEngine } from "./engine.js";

export const engineNames = ["compiled", "apollo"] as const;
export type EngineName = (typeof engineNames)[number];

/** Only the engine in use is imported. */
export const importEngine: Record<EngineName, () => Promise<StartEngine>> = {
  compiled: async () => (await import("./compiled/engine.js")).startCompiledEngine,
  apollo: async () => (await import("./apollo/engine.js")).startApolloEngine,
};
