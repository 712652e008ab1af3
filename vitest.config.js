import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const project = (name, test) => ({ extends: true, test: { name, ...test } });
const slow = { testTimeout: 600_000, hookTimeout: 600_000 };

/** They start many gateways, browsers or pipelines, and would make `npm test` three times as long. */
const long = [
  "test/{ci,deploy}/*.test.ts",
  "test/e2e/serve-!(http|config).test.ts",
  "test/e2e/{check-base,cors-in-browser,dev-subscriptions,explorer,fleet,migrating,status,uploads}.test.ts",
  "test/e2e/differential/*.test.ts",
];

export default defineConfig({
  // Apollo's packages load the CommonJS build of graphql, and two copies of it reject each other's schemas.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    // No test may reach the cache folder of whoever runs it.
    env: {
      APOLLO_TELEMETRY_DISABLED: "1",
      XDG_CACHE_HOME: fileURLToPath(new URL("node_modules/.cache/tests", import.meta.url)),
    },
    maxWorkers: 2,
    // Loading Apollo's packages anew for each file would add over a minute.
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 20 } },
    // `npm test` runs the first. The last two need the npm registry and ../shared. .ci/run runs them all.
    projects: [
      project("main", { include: ["test/**/*.test.ts"], exclude: ["test/package/**", "test/large-graph/**", ...long] }),
      project("long", { include: long }),
      project("package", { include: ["test/package/*.test.ts"], ...slow }),
      project("large-graph", { include: ["test/large-graph/*.test.ts"], ...slow }),
    ],
  },
});
