import type { StartEngine } from "./engine.js";

export const engineNames = ["apollo"] as const;
export type EngineName = (typeof engineNames)[number];

/** Only the engine in use is imported. */
export const importEngine: Record<EngineName, () => Promise<StartEngine>> = {
  apollo: async () => (await import("./apollo/engine.js")).startApolloEngine,
};
