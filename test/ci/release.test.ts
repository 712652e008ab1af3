import { chmodSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ciFile, ciYaml, installGraphweld, runInJob } from "../support/ci.js";
import { repositoryRoot } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { startGateway } from "../support/gateway.js";
import { artifactOf, projectFiles } from "../support/graph.js";
import { newKey, scratchStore } from "../support/store.js";

const workflow = ciYaml("github/release.yml");
const { steps, permissions } = workflow.jobs.release;
const graphWith = (fields: string) => ({ users: `type Query { ${fields} }` });

/** The two commands of the AWS CLI that the script uses, on the folder $BUCKET. Those that mention $FAIL fail. */
const aws = `#!/bin/sh
set -eu
case "$*" in *"\${FAIL:-nothing}"*) exit 1 ;; esac
case $2 in
  sync) cp -R "$BUCKET/\${4#s3://graphs/}." "$5" ;;
  cp)
    key=\${9#s3://graphs/}
    mkdir -p "$(dirname "$BUCKET/$key")"
    cp "$8" "$BUCKET/$key.part" && mv "$BUCKET/$key.part" "$BUCKET/$key"
    echo "$key $7" >>"$BUCKET/uploads" ;;
  *) exit 1 ;;
esac`;

/** A project, and a bucket whose production channel has the graph `name age`. */
async function startProject(fields: string) {
  const cwd = installGraphweld(scratchFolder({ ...projectFiles(graphWith(fields)), "tools/aws": aws }));
  symlinkSync(repositoryRoot, join(cwd, "node_modules/graphweld"));
  chmodSync(join(cwd, "tools/aws"), 0o755);
  const { key, privatePem, publicPem } = await newKey();
  const BUCKET = scratchFolder();
  const store = scratchStore(join(BUCKET, "shop"));
  const released = artifactOf(graphWith("name: String age: Int"));
  await store.publish(released, { keys: [key] });

  const tools = { PATH: `${join(cwd, "tools")}:${process.env.PATH}`, BUCKET };
  const settings = { GRAPHWELD_BUCKET: "s3://graphs/shop/", GRAPHWELD_GATEWAYS: "none", GRAPHWELD_KEY: privatePem };
  const log = join(BUCKET, "uploads");
  return {
    ...{ cwd, store, released, publicPem },
    uploads: () => (existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : []),
    script: (args: string[], env = {}) =>
      runInJob("sh", [ciFile("release.sh"), ...args], cwd, { ...tools, ...settings, ...env }),
    /** The workflow's last step, with only the variables that it declares. */
    step(env: Record<string, string>) {
      const { run, env: declared } = steps.at(-1);
      const own = Object.keys(declared).map((name) => [name, { ...settings, ...env }[name]]);
      return runInJob("bash", ["-e", "-c", run], cwd, { ...tools, ...Object.fromEntries(own) });
    },
  };
}

it("runs one release at a time, with few permissions and no expression in a script", () => {
  expect(workflow).toMatchObject({ concurrency: { group: "graphweld-release", "cancel-in-progress": false } });
  expect([workflow.permissions, permissions]).toEqual([{}, { contents: "read", "id-token": "write" }]);
  expect(steps.filter(({ run }) => run?.includes("${{"))).toEqual([]);
  expect(steps.filter((step) => JSON.stringify(step).includes("secrets."))).toEqual([steps.at(-1)]);
});

it("publishes signed, uploads the channel after its artifact, waits for the gateway, and rolls back", async () => {
  const { step, store, uploads, released, publicPem } = await startProject("name: String age: Int city: String");
  const gateway = await startGateway({
    config: { reload: { health_check: "off" } },
    args: ["--artifact", store.store, "--cache-dir", "cache"],
    env: { GRAPHWELD_PUBLIC_KEY: publicPem },
  });
  const GRAPHWELD_GATEWAYS = `${gateway.url}\n${new URL(gateway.url).origin}`;

  expect(await step({ ACTION: "publish", GRAPHWELD_GATEWAYS })).toMatchObject({ status: 0 });
  const { version } = await gateway.readiness();
  expect(version).not.toBe(released.version);
  expect(uploads()).toEqual([
    `shop/artifacts/${version}.json.sig no-cache`,
    `shop/artifacts/${version}.json max-age=31536000, immutable`,
    "shop/channels/production.json no-cache",
    "shop/.sequences.json no-cache",
  ]);

  expect(await step({ ACTION: "rollback", GRAPHWELD_GATEWAYS })).toMatchObject({ status: 0 });
  expect(await gateway.readiness()).toMatchObject({ version: released.version });
}, 180_000);

it("promotes, and fails without undoing it when a gateway stays behind", async () => {
  const { script, store, released } = await startProject("name: String");
  const gateway = await startGateway({ artifact: artifactOf(graphWith("other: Int")) });
  const env = { GRAPHWELD_CHANNEL: "eu", GRAPHWELD_GATEWAYS: gateway.url, GRAPHWELD_WAIT: "1ms" };
  expect(await script(["promote", "--from", "production"], env)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`eu is at ${released.version}, but not every gateway`),
  });
  expect(store.channel("eu").version).toBe(released.version);
});

it("uploads nothing for a breaking change", async () => {
  const { script, uploads } = await startProject("name: String");
  expect(await script(["publish"])).toMatchObject({ status: 1, stdout: expect.stringContaining("FIELD_REMOVED") });
  expect(uploads()).toEqual([]);
});

it("leaves the channel alone when its artifact cannot be uploaded", async () => {
  const { script, store } = await startProject("name: String");
  const result = await script(["promote", "--from=production"], { GRAPHWELD_CHANNEL: "eu", FAIL: "immutable" });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("Could not upload artifacts/") });
  expect(existsSync(store.path("channels/eu.json"))).toBe(false);
});

it.each([
  [["publish"], { FAIL: "sync" }, "Could not fetch s3://graphs/shop."],
  [["publish"], { GRAPHWELD_KEY: "" }, "GRAPHWELD_KEY is empty"],
  [["publish"], { GRAPHWELD_GATEWAYS: "" }, "Set GRAPHWELD_GATEWAYS"],
  [["publish"], { GRAPHWELD_BUCKET: "" }, "Set GRAPHWELD_BUCKET"],
  [["publish", "--channel=staging"], {}, "in place of --channel"],
  [["promote", "--to", "staging"], {}, "in place of --to"],
  [["prune"], {}, "Say publish, promote or rollback"],
])("refuses %j with %j before it changes anything", async (args, env, message) => {
  const { script, uploads } = await startProject("name: String age: Int city: String");
  expect(await script(args, env)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(uploads()).toEqual([]);
});
