// Composes the working directory's graph under the profiler, and prints the seconds that are not Apollo's.
import { Session } from "node:inspector/promises";
import { serializeArtifact } from "../../dist/artifact/artifact.js";
import { composeProject } from "../../dist/compose/compose.js";
import { loadProject } from "../../dist/compose/config/load-project.js";

const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.start");
const { value: artifact } = composeProject((await loadProject("subgraphs.yaml")).value);
serializeArtifact(artifact);
const { profile } = await session.post("Profiler.stop");

const nodes = new Map(profile.nodes.map((node) => [node.id, node]));
const own = new Set();
const waiting = [profile.nodes[0]];
for (const { id, callFrame, children = [] } of waiting) {
  if (callFrame.url.includes("/@apollo/") || /^\((garbage collector|idle|program)\)$/.test(callFrame.functionName))
    continue;
  own.add(id);
  waiting.push(...children.map((child) => nodes.get(child)));
}
const microseconds = profile.samples.reduce((sum, id, at) => sum + (own.has(id) ? profile.timeDeltas[at] : 0), 0);
console.log(JSON.stringify({ seconds: microseconds / 1e6, digest: artifact.digest }));
