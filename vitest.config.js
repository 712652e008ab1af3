import { defineConfig } from "vitest/config";

const project = (name, test) => ({ extends: true, test: { name, ...test } });
const slow = { testTimeout: 600_000, hookTimeout: 600_000 };

export default defineConfig({
  // Apollo's packages load the CommonJS build of graphql, and two copies of it reject each other's schemas.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    env: { APOLLO_TELEMETRY_DISABLED: "1" },
    maxWorkers: 2,
    // Loading Apollo's packages anew for each file would add over a minute.
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 20 } },
    // `npm test` runs the first. The others need the npm registry and ../shared, so .ci/run runs them.
    projects: [
      project("main", { include: ["test/**/*.test.ts"], exclude: ["test/package/**", "test/large-graph/**"] }),
      project("package", { include: ["test/package/*.test.ts"], ...slow }),
      project("large-graph", { include: ["test/large-graph/*.test.ts"], ...slow }),
    ],
  },
});
