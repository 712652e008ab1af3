import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bin, graphweld } from "../measure.js";
import { rightAnswers } from "./answers.js";
import { startSubgraphs } from "./subgraphs.js";

const config = fileURLToPath(new URL("graph/subgraphs.yaml", import.meta.url));

/** Starts the subgraphs, composes them into an artifact in `folder`, and works out the right answers. */
export async function setUpGraph(folder, core) {
  const subgraphs = await startSubgraphs(core);
  const env = Object.fromEntries(
    Object.entries(subgraphs.urls).map(([name, url]) => [`${name.toUpperCase()}_URL`, url]),
  );
  const { ok, diagnostics } = graphweld(["compose", "--config", config], folder, env);
  assert(ok, diagnostics[0]?.message);
  const apiSdl = execFileSync(process.execPath, [bin, "print", "api"], { cwd: folder, encoding: "utf8" });
  return { subgraphs, artifact: join(folder, "supergraph.json"), answers: rightAnswers(apiSdl) };
}
