import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { gatewayConfigSchema } from "../../src/gateway/config/schema.js";
import { containerRoot, deployFile, deployYaml, dockerStages, filesIn, startContainer } from "../support/container.js";
import { scratchFolder } from "../support/folder.js";
import { postGraphql } from "../support/gateway.js";

const { services, volumes } = deployYaml("compose.yaml");
const stages = dockerStages();

it("publishes the gateway's port, and gives it the time to drain", () => {
  const { ports, stop_grace_period, build } = services.gateway;
  const { delay, grace } = gatewayConfigSchema.parse(deployYaml("shop-gateway.yaml")).shutdown;
  expect(stages[build.target].env).toMatchObject({ GRAPHWELD_HOST: "0.0.0.0", GRAPHWELD_PORT: ports[0].split(":")[2] });
  expect(Number.parseInt(stop_grace_period, 10) * 1000).toBeGreaterThan(delay + grace);
});

it("composes and serves the shop, writes only to its volume, and stops on SIGTERM", async () => {
  const folders = Object.fromEntries(Object.keys(volumes).map((name) => [name, scratchFolder()]));
  /** The origin on loopback for each `service:port` of the Compose network. */
  const network = {};

  function start(name: string) {
    const { build, command, environment: env, volumes = [] } = services[name];
    const files = {};
    const mounts = {};
    for (const [source, target] of volumes.map((volume) => volume.split(":"))) {
      if (!source.endsWith("gateway.yaml")) mounts[target] = folders[source] ?? deployFile(source);
      else files[target] = readFileSync(deployFile(source), "utf8").replace(/(?<=\/\/)[^/]+/g, (host) => network[host]);
    }
    const root = containerRoot(files, mounts);
    return { name, root, before: filesIn(root), ...startContainer(stages[build.target], root, { command, env }) };
  }

  const earlier = Object.keys(services.gateway.depends_on).map(start);
  for (const { name, ended, url, output } of earlier) {
    const { HOST, PORT } = stages[services[name].build.target].env;
    if (services.gateway.depends_on[name].condition === "service_started")
      network[`${HOST === "0.0.0.0" && name}:${PORT}`] = new URL(await url()).host;
    else expect(await ended, output()).toBe(0);
  }
  const gateway = start("gateway");
  await gateway.waitFor((output) => output.includes("Serving version"));

  const query = "{ user(id: 1) { name orders { items { product { name reviews { rating } } } } } }";
  const answer = await (await postGraphql(await gateway.url(), { query })).json();
  expect(answer).toEqual({ data: { user: { name: "Ada", orders: expect.any(Array) } } });
  expect(JSON.stringify(answer)).toContain("rating");
  const ask = async (query, headers) => (await postGraphql(await gateway.url(), { query }, { headers })).json();
  const { data } = await ask('mutation { login(email: "grace@example.com", password: "teatime") }', {});
  const me = await ask("{ me { name } }", { authorization: `Bearer ${data.login}` });
  expect(me).toEqual({ data: { me: { name: "Grace" } } });

  const all = [gateway, ...earlier];
  expect(all.map(({ name }) => name).sort()).toEqual(Object.keys(services).sort());
  for (const { child, ended, root, before } of all) {
    child.kill("SIGTERM");
    expect(await ended).toBe(0);
    expect(filesIn(root)).toEqual(before);
  }
});
