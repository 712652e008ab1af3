import { defineConfig } from "vitest/config";

export default defineConfig({
  // Apollo's packages load the CommonJS build of graphql, and two copies of it reject each other's schemas.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    include: ["test/**/*.test.ts"],
    env: { APOLLO_TELEMETRY_DISABLED: "1" },
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 20 } },
  },
});
