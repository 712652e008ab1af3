import { mkdirSync, renameSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { createArtifact, identify, serializeArtifact } from "../../src/artifact/artifact.js";
import { engineNames } from "../../src/gateway/engine/engines.js";
import { BLOG_ANSWER, BLOG_QUERY, RENAME, startBlog, startUsers } from "../support/blog.js";
import { scratchFolder, writeFiles } from "../support/folder.js";
import { replaceFile, startGateway } from "../support/gateway.js";

const resealed = (content) => ({ ...content, ...identify(content) });

describe("watching the artifact", () => {
  it("reloads however the file is replaced, and ends on the newest of a burst", async () => {
    const { release } = await startBlog();
    const folder = join(scratchFolder(), "graph");
    const path = join(folder, "supergraph.json");
    writeFiles(folder, { "supergraph.json": serializeArtifact(release(0)) });
    const gateway = await startGateway({ args: ["--artifact", path] });

    const ways = {
      rewritten: (text) => writeFileSync(path, text),
      "renamed over": (text) => replaceFile(path, text),
      "deleted and created again": async (text) => {
        rmSync(path);
        await gateway.waitForLog("ARTIFACT_UNAVAILABLE");
        expect(await gateway.query(BLOG_QUERY)).toEqual(BLOG_ANSWER);
        writeFileSync(path, text);
      },
      "given an older mtime": (text) => {
        writeFileSync(`${path}.old`, text);
        utimesSync(`${path}.old`, 1000, 1000);
        renameSync(`${path}.old`, path);
      },
      "rewritten with the same size and mtime": (text) => {
        expect(text).toHaveLength(statSync(path).size);
        writeFileSync(path, text);
        utimesSync(path, 1000, 1000);
      },
      "in a folder that is made again": (text) => {
        rmSync(folder, { recursive: true });
        writeFiles(folder, { "supergraph.json": text });
      },
    };
    for (const [index, [way, replace]] of Object.entries(ways).entries()) {
      const next = release(index + 1);
      await replace(serializeArtifact(next));
      await gateway.waitForVersion(next);
      expect(await gateway.query(`{ release${index + 1} }`), way).toEqual({ data: { [`release${index + 1}`]: null } });
    }

    const burst = Array.from({ length: 12 }, (_, index) => release(10 + index));
    for (const [index, artifact] of burst.entries()) {
      replaceFile(path, artifact);
      // The gaps fall on both sides of the time for which the watcher waits for quiet.
      await sleep((index % 4) * 15);
    }
    await gateway.waitForLog(`Serving version ${burst.at(-1).version}`);
    const served = gateway
      .logs("Serving version")
      .map(({ version }) => burst.findIndex((one) => one.version === version));
    expect(served).toEqual(served.toSorted((a, b) => a - b));
    expect(await gateway.query("{ release21 }")).toEqual({ data: { release21: null } });
  });

  it("follows a ConfigMap's ..data symlink", async () => {
    const { release } = await startBlog();
    const cwd = scratchFolder();
    const mount = (number) => {
      const artifact = release(number);
      writeFiles(cwd, { [`..${number}/supergraph.json`]: serializeArtifact(artifact) });
      symlinkSync(`..${number}`, join(cwd, "..data_tmp"));
      renameSync(join(cwd, "..data_tmp"), join(cwd, "..data"));
      rmSync(join(cwd, `..${number - 1}`), { recursive: true, force: true });
      return artifact;
    };
    mount(1);
    symlinkSync("..data/supergraph.json", join(cwd, "supergraph.json"));
    const gateway = await startGateway({ cwd });

    for (const number of [2, 3, 4]) await gateway.waitForVersion(mount(number));
    expect(await gateway.query("{ release4 }")).toEqual({ data: { release4: null } });
  });
});

describe.each(engineNames)("reloading on the %s engine", (engine) => {
  it("keeps the last good version through every kind of bad artifact, with one log line for each", async () => {
    const { release } = await startBlog();
    const [good, next] = [release(1), release(2)];
    // ApolloGateway validates less under this NODE_ENV.
    const gateway = await startGateway({ engine, artifact: good, env: { NODE_ENV: "production" } });
    const text = serializeArtifact(next);
    const edited = (from, to) => createArtifact(next.supergraphSdl.replace(from, to), next.subgraphs);
    const unknownRule = 'schema @link(url: "https://example.test/guard/v1.0", for: SECURITY)';

    const bad = [
      [text.slice(0, 500), "ARTIFACT_CORRUPT", "cut short"],
      ["", "ARTIFACT_CORRUPT", "empty"],
      [text.replaceAll("release2", "release3"), "ARTIFACT_DIGEST_MISMATCH", "digest"],
      [resealed({ ...next, format: 2 }), "ARTIFACT_FORMAT_UNSUPPORTED", "format 2"],
      [resealed({ ...next, requires: ["teleport"] }), "ARTIFACT_FEATURE_UNSUPPORTED", "teleport"],
      [createArtifact("type Query {", []), "SUPERGRAPH_INVALID", "Syntax Error"],
      [createArtifact("type Query { a: Int }", []), "SUPERGRAPH_INVALID", "supergraph"],
      [edited("release2: Int", "release2: Nope"), "SUPERGRAPH_INVALID", "Nope"],
      [edited('key: "id"', 'key: "nope"'), "SUPERGRAPH_INVALID", "nope"],
      [edited(/^schema/, unknownRule), "ENGINE_FEATURE_UNSUPPORTED", "example.test/guard"],
      [release(2, { posts: "" }), "SUBGRAPH_URL_MISSING", "posts"],
      [release(2, { posts: "ftp://127.0.0.1:1" }), "SUBGRAPH_URL_UNUSABLE", "posts"],
    ];
    for (const [index, [content, code, cause]] of bad.entries()) {
      gateway.replaceArtifact(content);
      const line = await gateway.waitForLog("keeps serving", index + 1);
      expect(line).toMatchObject({ level: "error", code, serving: good.version, msg: expect.stringContaining(cause) });
      const response = await gateway.post({ query: BLOG_QUERY });
      expect([response.headers.get("x-supergraph-version"), await response.json()]).toEqual([
        good.version,
        BLOG_ANSWER,
      ]);
    }

    rmSync(gateway.artifactPath);
    mkdirSync(gateway.artifactPath);
    await gateway.waitForLog("folder");
    rmSync(gateway.artifactPath, { recursive: true });
    gateway.replaceArtifact(next);
    await gateway.waitForLog(`Serving version ${next.version}`);
    expect(gateway.logs().filter(({ level }) => level === "error")).toHaveLength(bad.length + 1);
    expect(gateway.output.stderr).toBe("");
  });

  it("finishes a request on the version that it began on", async () => {
    const { users, posts, release } = await startBlog();
    const first = release(1);
    const gateway = await startGateway({ engine, artifact: first, config: { reload: { health_check: "off" } } });
    const resume = users.hold();
    const inFlight = gateway.post({ query: BLOG_QUERY });
    await expect.poll(() => users.received).toHaveLength(1);

    const elsewhere = await startUsers("Grace");
    const moved = release(2, { users: elsewhere.url, posts: elsewhere.url });
    gateway.replaceArtifact(moved);
    await gateway.waitForVersion(moved);
    resume();

    const response = await inFlight;
    expect([response.headers.get("x-supergraph-version"), await response.json()]).toEqual([first.version, BLOG_ANSWER]);
    expect([posts.received.length, elsewhere.received.length]).toEqual([1, 0]);
    expect(await gateway.query("{ me { name } }")).toEqual({ data: { me: { name: "Grace" } } });
  });

  it("loses and repeats nothing that 20 clients send through 50 reloads, some of them corrupt", async () => {
    const { users, release } = await startBlog();
    // Versions take turns between two servers, so that connection pools open and close under the clients.
    const servers = [users, await startUsers()];
    const versions = Array.from({ length: 51 }, (_, number) => release(number, { users: servers[number % 2].url }));
    const gateway = await startGateway({ engine, artifact: versions[0] });

    let reloading = true;
    const sent = [];
    const faults = [];
    const answeredBy = new Set();
    async function client(number) {
      for (let turn = number; reloading; turn += 1) {
        const id = `${number}-${turn}`;
        const [body, expected] =
          turn % 2
            ? [{ query: BLOG_QUERY }, BLOG_ANSWER]
            : [{ query: RENAME, variables: { name: id } }, { data: { rename: { ...BLOG_ANSWER.data.me, name: id } } }];
        sent.push(id);
        try {
          const response = await gateway.post(body, { headers: { "x-request-id": id } });
          answeredBy.add(response.headers.get("x-supergraph-version"));
          expect(await response.json()).toEqual(expected);
        } catch (error) {
          faults.push({ id, error });
        }
      }
    }
    const clients = Array.from({ length: 20 }, (_, number) => client(number));

    const good = [versions[0].version];
    try {
      await expect.poll(() => answeredBy.size, { interval: 5 }).toBe(1);
      for (let number = 1; number <= 50; number += 1) {
        if (number % 5 === 3) {
          gateway.replaceArtifact(serializeArtifact(versions[number]).slice(0, number * 20));
          await gateway.waitForLog("ARTIFACT_CORRUPT", Math.ceil(number / 5));
        } else {
          good.push(versions[number].version);
          gateway.replaceArtifact(versions[number]);
          await expect.poll(() => answeredBy.has(good.at(-1)), { interval: 5 }).toBe(true);
        }
      }
    } finally {
      reloading = false;
      await Promise.all(clients);
    }

    const ran = servers.flatMap(({ received }) => received).filter(({ query }) => !query.includes("HealthCheck"));
    expect(faults).toEqual([]);
    expect(ran.map(({ headers }) => headers["x-request-id"]).sort()).toEqual(sent.sort());
    expect([...answeredBy].sort()).toEqual(good.sort());
  });
});
