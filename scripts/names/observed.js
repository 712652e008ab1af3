// The public names that only show in use: JSON keys, routes, response headers and metrics.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { join } from "node:path";
import { adminRoutes } from "../../dist/gateway/admin/routes.js";
import { healthRoutes } from "../../dist/gateway/server/health-routes.js";
import { gatewayConfig, projectFiles, schemas, startSubgraph } from "./project.js";
import { keyNames, runCommand, startCommand } from "./run.js";

const WRITE = "--store store --key release.key --author ci";

async function namesOf(...lines) {
  const names = [];
  for (const line of lines) {
    const args = line.split(" ");
    names.push(...keyNames(args[0], await runCommand(...args)));
  }
  return names;
}

function metricNames(exposition) {
  const families = [...exposition.matchAll(/^# TYPE (\w+)/gm)].map(([, name]) => `metric ${name}`);
  const labels = [...exposition.matchAll(/^(\w+)\{(.*)\}/gm)].flatMap(([, name, pairs]) =>
    [...pairs.matchAll(/(\w+)="/g)].map(([, label]) => `metric ${name} ${label}`),
  );
  return [...families, ...labels];
}

async function routeNames(origin, method, path, body) {
  const headers = body ? { "content-type": "application/json" } : { accept: "text/html, */*" };
  const response = await fetch(new URL(path, origin), { method, headers, body: body && JSON.stringify(body) });
  const text = await response.text();
  if ([404, 405].includes(response.status)) return [];
  // On a busy machine, a worker may be too late for a scrape.
  if (/^graphweld_workers\{state="stalled"\} [^0]/m.test(text)) return routeNames(origin, method, path, body);
  const isOurJson = !["/graphql", "/openapi.json"].includes(path) && text.startsWith("{");
  return [
    `route ${method} ${path}`,
    ...[...response.headers.keys()].filter((name) => name.startsWith("x-")).map((name) => `header ${name}`),
    ...(isOurJson ? keyNames(path, JSON.parse(text)) : []),
    ...(path === "/metrics" ? metricNames(text) : []),
  ];
}

async function gatewayNames(serve) {
  const events = [];
  for (const key of ["url", "adminUrl", "version"]) events.push(await serve.next((event) => key in event));
  const [{ url }, { adminUrl }] = events;
  const names = [...events.flatMap((event) => keyNames("serve", event)), ...(await namesOf(`status ${url}`))];
  names.push(...(await routeNames(url, "POST", "/graphql", { query: "{ me { id } }" })));
  for (const path of [...healthRoutes.keys(), "/", "/graphql", "/openapi.json"])
    names.push(...(await routeNames(url, "GET", path)));

  // A refusal has keys of its own.
  writeFileSync("served/channels/production.json", "{}");
  await routeNames(adminUrl, "POST", "/reload");
  for (const [path, { methods }] of adminRoutes({})) {
    const body = methods[0] === "POST" ? [{ type: "User" }] : undefined;
    names.push(...(await routeNames(adminUrl, methods[0], path, body)));
  }
  return names;
}

async function devNames(dev) {
  const events = [];
  for (const name of ["listening", "serving", "subgraphs"]) events.push(await dev.next(({ event }) => event === name));
  writeFileSync("users.graphql", schemas.wider);
  events.push(await dev.next(({ changes }) => changes));
  writeFileSync("gateway.yaml", JSON.stringify({ ...gatewayConfig, introspection: true }));
  events.push(await dev.next(({ event }) => event === "settings"));
  await dev.stop();
  return events.flatMap((event) => keyNames("dev", event));
}

async function walkThrough(url, start) {
  for (const [file, text] of Object.entries(projectFiles(url))) writeFileSync(file, text);
  for (const line of ["init --quiet", "add .", "-c user.name=ci -c user.email=ci@example.test commit --quiet -m Start"])
    execFileSync("git", line.split(" "));
  const names = await namesOf(
    "keygen --out release",
    "compose",
    "compose --out first.json",
    `publish ${WRITE}`,
    `publish ${WRITE} --channel forced`,
    "publish --store served --key release.key --author ci",
  );
  const serve = start("serve --artifact served --public-key release.pub --admin-port 0 --workers 2");
  const dev = start("dev");
  names.push(
    ...(await namesOf("init --config new.yaml", "lint", "print api", "plan me.graphql", "types", "types --out a.ts")),
    ...(await namesOf("explain", "explain USAGE", `introspect ${url}`, "check --live")),
  );
  names.push(
    ...(await namesOf(
      "compose --config labelled.json --out plans.json",
      "plan {shop{name,item{price}}} --artifact plans.json",
    )),
    ...(await devNames(dev)),
  );

  writeFileSync("users.graphql", schemas.breaking);
  names.push(
    ...(await namesOf("check --base HEAD --operations me.graphql", "check --base store --approve --reason Unused.")),
    ...(await namesOf("compose", "diff store supergraph.json", `publish ${WRITE} --channel staging`)),
    ...(await namesOf("diff HEAD git:HEAD", "diff first.public.json supergraph.public.json")),
    ...(await namesOf("check --base store --subgraph orders=conflict.graphql")),
    ...(await namesOf("compose --base first.public.json --subgraph users=users.graphql --out cut.json")),
    ...(await namesOf(`publish ${WRITE} --channel forced --force --approvals none`)),
    ...(await namesOf(`promote ${WRITE} --from staging --to production`, `rollback ${WRITE}`)),
    ...(await namesOf(
      "versions --store store",
      "verify --store store --public-key release.pub",
      "prune --store store",
    )),
  );
  writeFileSync("orders.graphql", schemas.unsatisfiable);
  return [...names, ...(await namesOf("compose")), ...(await gatewayNames(serve))];
}

export async function observedNames() {
  const [home, folder] = [process.cwd(), mkdtempSync(join(tmpdir(), "graphweld-names-"))];
  for (const name of Object.keys(process.env)) if (/^(GIT|GRAPHWELD)_/.test(name)) delete process.env[name];
  Object.assign(process.env, {
    APOLLO_TELEMETRY_DISABLED: "1",
    GIT_CONFIG_GLOBAL: devNull,
    XDG_CACHE_HOME: join(folder, ".cache"),
  });
  const subgraph = await startSubgraph();
  const running = [subgraph];
  process.chdir(folder);
  try {
    return await walkThrough(subgraph.url, (line) => {
      running.push(startCommand(...line.split(" ")));
      return running.at(-1);
    });
  } finally {
    await Promise.all(running.map((each) => each.stop()));
    process.chdir(home);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
