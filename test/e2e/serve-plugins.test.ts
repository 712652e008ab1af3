import { describe, expect, it } from "vitest";
import { engineNames } from "../../src/gateway/engine/engines.js";
import { serveEcho } from "../support/echo-graph.js";
import { scratchFolder } from "../support/folder.js";
import { startGateway } from "../support/gateway.js";
import { artifactOf, fed2 } from "../support/graph.js";
import { startSubgraph } from "../support/subgraph.js";

const plugin = `
function misbehave(context, hook) {
  const [where, how] = context.headers.get("x-fault")?.split(" ") ?? [];
  if (where !== hook) return undefined;
  if (how === "throw") throw new Error("vault.internal is down");
  return how === "hang" ? new Promise(() => {}) : false;
}
export default async ({ greeting }) => ({
  onRequest(context) {
    const key = context.headers.get("x-key");
    if (key === "bad") return { status: 401, message: "Bad key.", headers: { "www-authenticate": "Key" } };
    if (key) context.claims = key === "unawaited" ? Promise.resolve() : { sub: key };
    context.state.key = key;
    return misbehave(context, "onRequest");
  },
  onSubgraphRequest({ state, headers }, request) {
    if (state.key === "cached") return { data: { a: "kept" } };
    if (state.key === "barred") return { errors: [{ message: "Barred.", extensions: { code: "BARRED" } }] };
    request.headers.set(state.key === "host" ? "host" : "x-from", greeting + " " + state.key);
    return misbehave({ headers }, "onSubgraphRequest");
  },
  onSubgraphResponse(context, response) {
    response.body = response.body.replace("raw", response.subgraph);
    return misbehave(context, "onSubgraphResponse");
  },
  onResponse(context, response) {
    response.headers.append("x-order", "file " + context.operation?.name);
    return misbehave(context, "onResponse");
  },
  policies: { staff: (context) => misbehave(context, "policies.staff") ?? context.claims?.sub === "ada" },
  onStop: () => console.error("stopped"),
});`;

const files = {
  "plugin.mjs": plugin,
  "node_modules/order/package.json": '{ "type": "module", "exports": { "import": "./main.js" } }',
  "node_modules/order/main.js":
    'export default { onResponse(_, { headers }) { headers.append("x-order", "package") } }',
};
const config = {
  plugins: [{ module: "./plugin.mjs", options: { greeting: "hi" }, timeout: "100ms" }, "order"],
  subgraph_defaults: { mask_errors: true },
};

describe.each(engineNames)("plugins on the %s engine", (engine) => {
  it("run at each step, and fail closed for one request alone", async () => {
    const sdl = fed2('type Query { a: String me: String @authenticated pay: String @policy(policies: [["staff"]]) }');
    const one = await startSubgraph(sdl, { Query: { a: () => "raw", me: () => "me", pay: () => "pay" } });
    const artifact = artifactOf({ one: sdl }, () => one.url);
    const isCompiled = engine === "compiled";
    const open = artifactOf({ one: fed2("type Query { a: String }") }, () => one.url);
    const cwd = scratchFolder(files);
    const gateway = await startGateway({ engine, artifact: isCompiled ? artifact : open, config, cwd });
    async function ask(query, headers) {
      const response = await gateway.post({ query }, { headers });
      return { status: response.status, headers: Object.fromEntries(response.headers), ...(await response.json()) };
    }

    expect(await ask("query Q { a }", { "x-key": "ada" })).toMatchObject({
      data: { a: "one" },
      headers: { "x-order": "package, file Q" },
    });
    expect(await ask("{ a }", { "x-key": "bad" })).toMatchObject({
      ...{ status: 401, headers: { "www-authenticate": "Key" } },
      errors: [{ message: "Bad key.", extensions: { code: "PLUGIN_REFUSED" } }],
    });
    expect((await ask("{ a }", { "x-key": "cached" })).data).toEqual({ a: "kept" });
    expect((await ask("{ a }", { "x-key": "barred" })).errors).toMatchObject([{ message: "Barred." }]);
    for (const key of ["unawaited", "host"]) {
      expect((await ask("{ a }", { "x-key": key })).errors[0].extensions.code).toBe("PLUGIN_FAILED");
    }
    expect((await ask("{ a }", { "x-fault": "onRequest junk" })).status).toBe(500);
    expect(one.received.map(({ headers }) => headers["x-from"])).toEqual(["hi ada"]);

    const statuses = { onRequest: 500, onSubgraphRequest: 200, onSubgraphResponse: 200, onResponse: 500 };
    const faults = Object.keys(statuses).flatMap((hook) => ["throw", "hang"].map((how) => [hook, how]));
    const checks = faults.map(async ([hook, how]) => {
      const id = `${hook} ${how}`;
      const answer = await ask("{ a }", { "x-fault": id, "x-request-id": id });
      expect([answer.status, answer.data?.a ?? null]).toEqual([statuses[hook], null]);
      expect(answer.errors[0].extensions.code).toBe("PLUGIN_FAILED");
      expect(JSON.stringify(answer)).not.toContain("vault");
      await expect
        .poll(() => gateway.logs("PLUGIN_FAILED").find(({ requestId }) => requestId === id))
        .toMatchObject({ hook, err: { message: expect.stringMatching(how === "throw" ? /vault/ : /100 ms/) } });
    });
    await Promise.all(checks);
    expect((await ask("{ a }", {})).data).toEqual({ a: "one" });

    if (isCompiled) {
      const seen = async (headers) => (await ask("{ me pay }", headers)).data;
      expect(await seen({ "x-key": "ada" })).toEqual({ me: "me", pay: "pay" });
      expect(await seen({ "x-key": "bob" })).toEqual({ me: "me", pay: null });
      expect(await seen({ "x-key": "ada", "x-fault": "policies.staff throw" })).toEqual({ me: "me", pay: null });
      expect(await seen({})).toEqual({ me: null, pay: null });
    }
    gateway.child.kill("SIGTERM");
    expect([await gateway.exited, gateway.output.stderr.match(/stopped/g)]).toEqual([0, ["stopped"]]);
  });
});

it("logs what a plugin throws in a worker, also when that cannot be sent between processes", async () => {
  const source = 'export default { onRequest() { throw new Error("vault is down", { cause: { retry() {} } }); } };';
  const gateway = await startGateway({
    artifact: artifactOf({ a: fed2("type Query { a: Int }") }),
    config: { plugins: ["./vault.mjs"], workers: 2 },
    cwd: scratchFolder({ "vault.mjs": source }),
  });
  expect(await gateway.query("{ a }")).toMatchObject({ errors: [{ extensions: { code: "PLUGIN_FAILED" } }] });
  const line = await gateway.waitForLog("PLUGIN_FAILED");
  expect(line).toMatchObject({ hook: "onRequest", err: expect.stringContaining("vault is down") });
});

it("does not blame a plugin for a header that it was given, and only for one that it changed", async () => {
  const cwd = scratchFolder({
    "age.mjs": `export default {
      onRequest(context) { context.claims = { age: 30 }; },
      onSubgraphRequest(context, request) { if (context.headers.has("x-older")) request.headers.set("age", "31"); },
    };`,
  });
  const { hello, subgraph } = await serveEcho(
    { plugins: ["./age.mjs"], auth: { claim_headers: { age: "age" } } },
    { cwd },
  );
  expect(await (await hello()).json()).toEqual({ data: { hello: "world" } });
  expect(subgraph.received.at(-1).headers.age).toBe("30");
  expect((await (await hello({ "x-older": "1" })).json()).errors).toMatchObject([
    { extensions: { code: "PLUGIN_FAILED" } },
  ]);
});
