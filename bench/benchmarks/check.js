import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, chmodSync, cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { graphweld, timeInTurns } from "../measure.js";
import { requireGraph } from "../options.js";

export const flags = { runs: "5" };

/** Commits a copy of the graph, then adds a field to one subgraph in the work tree. */
function prepare(graph, cwd) {
  cpSync(graph, cwd, { recursive: true });
  chmodSync(cwd, 0o700);
  const settings = ["user.name=Bench", "user.email=bench@example.test", "commit.gpgSign=false"];
  const git = (...args) => execFileSync("git", [...settings.flatMap((each) => ["-c", each]), ...args], { cwd });
  git("init", "--quiet", "--initial-branch=main");
  git("add", "--all");
  git("commit", "--quiet", "--message=Start");
  const [schema] = readdirSync(cwd, { recursive: true })
    .filter((file) => file.endsWith(".graphql"))
    .sort();
  chmodSync(join(cwd, schema), 0o644);
  appendFileSync(join(cwd, schema), "\nextend type Query { addedByBenchmark: Int }\n");
  return join(cwd, schema);
}

function check(cwd, ...extra) {
  const { changes, diagnostics } = graphweld(["check", "--base", "main", ...extra], cwd, {
    GRAPHWELD_CACHE_DIR: join(cwd, ".git/bench-cache"),
  });
  const found = changes.map(({ coordinate }) => coordinate);
  assert.deepEqual(found, ["Query.addedByBenchmark"], diagnostics[0]?.message);
}

export default async function ({ runs, graph }) {
  requireGraph(graph);
  const cwd = mkdtempSync(join(tmpdir(), "graphweld-bench-"));
  try {
    const schema = prepare(graph, cwd);
    const compose = () => assert(graphweld(["compose", "--no-cache"], cwd).ok, "The graph does not compose.");
    check(cwd);
    const cases = {
      compose,
      "check, cached base": () => {
        // A new comment keeps the present graph out of the cache.
        appendFileSync(schema, "# edited\n");
        check(cwd);
      },
      "check --no-cache": () => check(cwd, "--no-cache"),
    };
    const { compose: reference, ...checks } = await timeInTurns(cases, runs);
    return Object.entries(checks).map(([name, seconds]) => ({
      name: `${name} / compose`,
      ratio: seconds / reference,
      atMost: 1.3,
    }));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
