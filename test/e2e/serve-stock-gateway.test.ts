import { join } from "node:path";
import { expect, it } from "vitest";
import { createArtifact } from "../../src/artifact/artifact.js";
import { BLOG_ANSWER, BLOG_QUERY, startBlog } from "../support/blog.js";
import { repositoryRoot } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { postGraphql, replaceFile } from "../support/gateway.js";
import { startGroup } from "../support/process-group.js";

it("reloads a stock ApolloGateway, and keeps bad artifacts from it, in examples/stock-gateway", async () => {
  const { posts, release } = await startBlog();
  const cwd = scratchFolder();
  const example = startGroup(process.execPath, [join(repositoryRoot, "examples/stock-gateway/server.js")], {
    cwd,
    env: { ...process.env, PORT: "0", NODE_ENV: "production", APOLLO_KEY: undefined },
  });
  async function deliver(content, expected) {
    const seen = example.output().length;
    replaceFile(join(cwd, "supergraph.json"), content);
    await example.waitFor((output) => output.includes(expected, seen), 20_000);
  }

  await example.waitFor((output) => output.includes("ARTIFACT_UNAVAILABLE"));
  await deliver(release(1), "Apollo Server is at");
  const [, url] = example.output().match(/is at (\S+)/);
  const query = async (text) => (await postGraphql(url, { query: text })).json();
  expect(await query(BLOG_QUERY)).toEqual(BLOG_ANSWER);

  const next = release(2);
  const bad = [
    ["{", "ARTIFACT_CORRUPT"],
    [createArtifact(next.supergraphSdl.replace('key: "id"', 'key: "nope"'), []), "SUPERGRAPH_INVALID"],
    [release(2, { posts: "" }), "keeps serving"],
  ];
  for (const [content, expected] of bad) {
    await deliver(content, expected);
    expect(await query(BLOG_QUERY)).toEqual(BLOG_ANSWER);
  }

  await posts.stop();
  await deliver(next, "HEALTH_CHECK_FAILED");
  expect(await query("{ release1 }")).toEqual({ data: { release1: null } });
  await posts.start();
  await example.waitFor((output) => output.includes(`Serving version ${next.version}`));
  expect(await query("{ release2 }")).toEqual({ data: { release2: null } });
});
