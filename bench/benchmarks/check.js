import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { graphweld, timeInTurns } from "../measure.js";
import { requireGraph } from "../options.js";

export const flags = { runs: "5" };

/** Commits a copy of the graph, and gives the file of its first subgraph. */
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
  return join(cwd, schema);
}

/** Two ways to add a field. Only the first is a local edit, which is composed without merging the graph again. */
function editsOf(sdl) {
  const [start, type] = /^type (?!Query|Mutation|Subscription)(\w+) \{$/m.exec(sdl) ?? [];
  assert(start, "The first subgraph has no plain object type to add a field to.");
  return {
    local: { type, sdl: sdl.replace(start, `${start}\n  addedByBenchmark: Int`) },
    wide: { type: "Query", sdl: `${sdl}\nextend type Query { addedByBenchmark: Int }\n` },
  };
}

export default async function ({ runs, graph }) {
  requireGraph(graph);
  const cwd = mkdtempSync(join(tmpdir(), "graphweld-bench-"));
  try {
    const schema = prepare(graph, cwd);
    const { local, wide } = editsOf(readFileSync(schema, "utf8"));
    let count = 0;
    const check = ({ type, sdl }, ...extra) => {
      // A new comment keeps the present graph out of the cache.
      writeFileSync(schema, `${sdl}\n# ${count++}\n`);
      const { changes, diagnostics } = graphweld(["check", "--base", "main", ...extra], cwd, {
        GRAPHWELD_CACHE_DIR: join(cwd, ".git/bench-cache"),
      });
      const found = changes.map(({ coordinate }) => coordinate);
      assert.deepEqual(found, [`${type}.addedByBenchmark`], diagnostics[0]?.message);
    };

    check(wide);
    const cases = {
      compose: () => assert(graphweld(["compose", "--no-cache"], cwd).ok, "The graph does not compose."),
      "check, cached base": () => check(wide),
      "check --no-cache, local edit": () => check(local, "--no-cache"),
      "check --no-cache, other edit": () => check(wide, "--no-cache"),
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
