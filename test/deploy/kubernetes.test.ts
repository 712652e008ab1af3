import { once } from "node:events";
import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { parse } from "yaml";
import { gatewayConfigSchema } from "../../src/gateway/config/schema.js";
import { BLOG_ANSWER, BLOG_QUERY, startBlog } from "../support/blog.js";
import { containerRoot, deployFile, deployYaml, dockerStages, filesIn, startContainer } from "../support/container.js";
import { scratchFolder } from "../support/folder.js";
import { postGraphql } from "../support/gateway.js";
import { newKey, scratchStore } from "../support/store.js";

const { resources, images } = deployYaml("kubernetes", "kustomization.yaml");
const manifests = resources.map((file) => deployYaml("kubernetes", file));
const { ConfigMap, Deployment, Service, HorizontalPodAutoscaler, PodDisruptionBudget } = Object.fromEntries(
  manifests.map((manifest) => [manifest.kind, manifest]),
);
const { metadata, spec: pod } = Deployment.spec.template;
const [container] = pod.containers;
const probes = [container.startupProbe, container.readinessProbe, container.livenessProbe];
const image = dockerStages().gateway;

it("has names, labels and ports that fit each other and the image", () => {
  expect(readdirSync(deployFile("kubernetes")).sort()).toEqual([...resources, "kustomization.yaml"].sort());
  expect(images[0].name).toBe(container.image);
  const selectors = [Deployment, PodDisruptionBudget].map(({ spec }) => spec.selector.matchLabels);
  for (const selector of [...selectors, Service.spec.selector]) expect(selector).toEqual(metadata.labels);
  const { apiVersion, kind } = Deployment;
  expect(HorizontalPodAutoscaler.spec.scaleTargetRef).toEqual({ apiVersion, kind, name: Deployment.metadata.name });
  expect(HorizontalPodAutoscaler.spec.minReplicas).toBeGreaterThan(PodDisruptionBudget.spec.maxUnavailable);

  for (const name of [Service.spec.ports[0].targetPort, ...probes.map(({ httpGet }) => httpGet.port)])
    expect(container.ports).toContainEqual({ name, containerPort: Number(image.env.GRAPHWELD_PORT) });
  expect(`${pod.securityContext.runAsUser}:${pod.securityContext.runAsGroup}`).toBe(image.user);
});

it("lets Prometheus reach the admin port, which the Service leaves out", () => {
  const port = metadata.annotations["prometheus.io/port"];
  expect(container.args).toEqual(expect.arrayContaining([`--admin-port=${port}`, "--admin-host=0.0.0.0"]));
  expect(container.ports).toContainEqual({ name: "admin", containerPort: Number(port) });
  expect(Service.spec.ports.map(({ targetPort }) => targetPort)).toEqual(["http"]);
});

it("serves until readiness has failed, and is not killed before it has drained", () => {
  const { delay, grace } = gatewayConfigSchema.parse(parse(ConfigMap.data["gateway.yaml"])).shutdown;
  const { periodSeconds, failureThreshold } = container.readinessProbe;
  expect(delay).toBeGreaterThan(periodSeconds * failureThreshold * 1000);
  expect(pod.terminationGracePeriodSeconds * 1000).toBeGreaterThan(delay + grace);
});

it("passes its probes, restarts from its volume while the store is down, and drains", async () => {
  const artifact = (await startBlog()).release(1);
  const { key, publicPem } = await newKey();
  const store = scratchStore();
  await store.publish(artifact, { keys: [key] });
  const opening = new AbortController();
  const opened = once(opening.signal, "abort");
  const bucket = createServer(async (request, response) => {
    await opened;
    const file = await readFile(store.path(request.url.replace("/store/", ""))).catch(() => undefined);
    response.writeHead(file ? 200 : 404).end(file);
  }).listen(0, "127.0.0.1");
  await once(bucket, "listening");
  const closeBucket = () => void bucket.close().closeAllConnections();
  onTestFinished(closeBucket);

  const origin = `http://127.0.0.1:${bucket.address().port}`;
  const data = { ...ConfigMap.data, "release.pub": publicPem };
  const files = {};
  const mounts = {};
  for (const { name, mountPath } of container.volumeMounts) {
    const { configMap } = pod.volumes.find((volume) => volume.name === name);
    if (configMap?.name !== ConfigMap.metadata.name) mounts[mountPath] = scratchFolder();
    else for (const file in data) files[`${mountPath}/${file}`] = data[file].replace(/https:\/\/[^/]+/g, origin);
  }
  const root = containerRoot(files, mounts);
  const before = filesIn(root);

  async function startPod() {
    const command = container.args.map((argument) =>
      argument.replace(/(?<=^--admin-port=)\d+/, "0").replace("0.0.0.0", "127.0.0.1"),
    );
    const env = Object.fromEntries((container.env ?? []).map(({ name, value }) => [name, value]));
    const running = startContainer(image, root, { command, env });
    const url = await running.url();
    return {
      ...running,
      probe: () => Promise.all(probes.map(async ({ httpGet }) => (await fetch(new URL(httpGet.path, url))).status)),
      query: async () => (await postGraphql(url, { query: BLOG_QUERY })).json(),
    };
  }

  const first = await startPod();
  expect(await first.probe()).toEqual([503, 503, 200]);
  opening.abort();
  await expect.poll(first.probe).toEqual([200, 200, 200]);
  expect(await first.query()).toEqual(BLOG_ANSWER);

  await expect.poll(() => Object.values(mounts).flatMap(filesIn)).toContainEqual(expect.stringMatching(/\.json$/));
  first.child.kill("SIGKILL");
  await first.ended;
  closeBucket();
  const second = await startPod();
  await expect.poll(second.probe).toEqual([200, 200, 200]);

  second.child.kill("SIGTERM");
  await expect.poll(second.probe).toEqual([503, 503, 200]);
  expect(await second.query()).toEqual(BLOG_ANSWER);
  expect(filesIn(root)).toEqual(before);
});
