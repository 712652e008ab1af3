import { SignJWT } from "jose";
import { expect, it } from "vitest";
import { graphweld } from "../support/cli.js";
import { serveEcho } from "../support/echo-graph.js";
import { scratchFolder } from "../support/folder.js";
import { requireRedis, startRedis } from "../support/redis.js";

const from = (chain: string) => ({ "x-forwarded-for": chain });
const key = (value: string) => ({ "x-api-key": value });
const perKey = { limit: 2, window: "1h", header: "X-Api-Key" };

it("counts each client behind trusted proxies, whatever it puts in x-forwarded-for", async () => {
  const { statuses, hello, subgraph, get } = await serveEcho({
    trusted_proxies: ["127.0.0.1", "10.0.0.0/8", "fd00::/8"],
    rate_limits: [{ ...perKey, limit: 1 }],
  });
  expect(await statuses(from("203.0.113.1"), from("203.0.113.2"))).toEqual([200, 200]);
  const same = [
    "1.1.1.1, 203.0.113.1",
    "10.0.0.1,203.0.113.1, 10.2.3.4, fd00::1",
    "::ffff:203.0.113.1",
    "203.0.113.1:80",
  ];
  expect(await statuses(...same.map(from))).toEqual([429, 429, 429, 429]);
  expect(await statuses(...["2001:db8::1", "2001:DB8:0:0:f::2", "2001:db8:0:1::1"].map(from))).toEqual([200, 429, 200]);
  // What is not an address counts against the proxy that passed it on.
  expect(await statuses({}, from("1.1.1.1, unknown"), key(""))).toEqual([200, 429, 429]);
  // A key that looks like an address does not use up that address's count.
  expect(await statuses(key("a"), key("a"), key("address 1.1.1.1"), from("1.1.1.1"))).toEqual([200, 429, 200, 200]);

  const reached = subgraph.received.length;
  const refused = await hello();
  expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(3500);
  expect((await refused.json()).errors[0]).toEqual({
    message: expect.stringContaining("the limit is 1 in 3600s (rate_limits)"),
    extensions: { code: "REQUEST_RATE_LIMITED" },
  });
  expect(subgraph.received).toHaveLength(reached);
  expect((await get("/health/ready")).status).toBe(200);
});

it("counts by claim after the token is verified and by address before, though Redis refuses its password", async ({
  skip,
}) => {
  requireRedis(skip);
  const secret = "a secret that is long enough for HS256";
  const { statuses, logs, output } = await serveEcho({
    auth: { jwt: { secret } },
    redis: { url: (await startRedis()).url.replace("hunter", "gatherer"), timeout: "10s" },
    rate_limits: [
      { limit: 1, window: "1h", claim: "org.id" },
      { limit: 7, window: "1h" },
    ],
  });
  const bearer = async (claims: object, signedWith = secret) => {
    const token = new SignJWT({ ...claims }).setProtectedHeader({ alg: "HS256" }).setExpirationTime("1h");
    return { authorization: `Bearer ${await token.sign(Buffer.from(signedWith))}` };
  };
  const [ada, bob, eve] = await Promise.all([1, 1, 2].map((id, sub) => bearer({ sub: `${sub}`, org: { id } })));
  const forged = await bearer({ org: { id: 2 } }, `not ${secret}`);

  expect(await statuses(ada, bob, forged, eve)).toEqual([200, 429, 401, 200]);
  expect(await statuses({}, await bearer({}))).toEqual([200, 429]);
  expect(await statuses(forged, forged)).toEqual([401, 429]);
  expect(logs("REDIS_UNAVAILABLE")).toMatchObject([{ cause: expect.stringContaining("WRONGPASS") }]);
  expect(output.stdout + output.stderr).not.toContain("gatherer");
});

it("ignores x-forwarded-for from a stranger, starts a new window, and warns once that workers count apart", async () => {
  const { hello, statuses, logs } = await serveEcho(
    { trusted_proxies: ["10.0.0.0/8"], rate_limits: [{ limit: 1, window: "1s" }] },
    { args: ["--workers", "2"] },
  );
  const burst = await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map((last) => hello(from(`203.0.113.${last}`))));
  expect(burst.map(({ status }) => status)).toContain(429);
  await expect.poll(() => statuses({})).toEqual([200]);
  await expect.poll(() => logs("RATE_LIMIT_PER_WORKER")).toHaveLength(1);
});

it("shares counts through Redis, and uses memory while Redis is down, hung or full", async ({ skip }) => {
  requireRedis(skip);
  const redis = await startRedis();
  const config = (timeout: string) => ({
    redis: { url: redis.url, prefix: "shop:", timeout },
    rate_limits: [perKey, perKey],
  });
  const other = await serveEcho(config("10s"));
  await redis.stop();
  const gateway = await serveEcho(config("500ms"));
  let fresh = 0;
  const recovered = (each: typeof gateway, times: number) =>
    expect.poll(() => each.hello(key(`${fresh++}`)).then(() => each.logs("Redis answers again").length)).toBe(times);
  const thrice = (name: string) => gateway.statuses(key(name), key(name), key(name));

  expect(await thrice("down at start")).toEqual([200, 200, 429]);
  expect(await other.statuses(key("killed"), key("killed"), key("killed"))).toEqual([200, 200, 429]);
  await redis.start();
  await Promise.all([recovered(gateway, 1), recovered(other, 1)]);
  const burst = await Promise.all([gateway, other, gateway, other, gateway].map(({ hello }) => hello(key("shared"))));
  expect(burst.map(({ status }) => status).sort()).toEqual([200, 200, 429, 429, 429]);
  for (const name of redis.command("keys", "*").split("\n").slice(0, 2)) {
    expect(name).toMatch(/^shop:rate:header:x-api-key:2\/3600000:[\w-]{43}$/);
    expect(Number(redis.command("ttl", name))).toBeGreaterThan(3500);
  }

  const commands = () => Number(/cmdstat_incrby:calls=(\d+)/.exec(redis.command("info", "commandstats"))[1]);
  const before = commands();
  redis.freeze();
  expect(await gateway.statuses(key("shared"))).toEqual([429]);
  expect(await thrice("hung")).toEqual([200, 200, 429]);
  redis.thaw();
  // Only the first request was sent to the hung Redis, so no other waited for it.
  expect(commands()).toBeLessThanOrEqual(before + 1);
  await recovered(gateway, 2);

  redis.command("config", "set", "maxmemory", "1");
  expect(await thrice("full")).toEqual([200, 200, 429]);
  redis.command("config", "set", "maxmemory", "0");
  await recovered(gateway, 3);

  expect(gateway.logs("REDIS_UNAVAILABLE").map(({ cause }) => cause)).toEqual([
    expect.stringContaining("ECONNREFUSED"),
    "Command timed out",
    expect.stringContaining("OOM"),
  ]);
  expect(gateway.output.stdout).not.toContain("hunter");
  expect(gateway.output.stderr).toBe("");
  await redis.stop();
  gateway.child.kill("SIGTERM");
  expect(await gateway.exited).toBe(0);
});

it("sheds requests when too many are in flight or the process falls behind, and stays healthy", async () => {
  const { hello, get, subgraph, statuses, child } = await serveEcho({
    load_shedding: { max_in_flight: 2, max_event_loop_delay: "10s" },
  });
  const release = subgraph.hold();
  const held = [hello(), hello()];
  await expect.poll(() => subgraph.received).toHaveLength(2);
  expect(await statuses({}, {}, {})).toEqual([503, 503, 503]);
  const shed = await hello();
  expect([shed.headers.get("retry-after"), (await shed.json()).errors[0].extensions.code]).toEqual([
    "1",
    "GATEWAY_OVERLOADED",
  ]);
  expect([(await get("/health/live")).status, (await get("/health/ready")).status]).toEqual([200, 200]);
  release();
  expect((await Promise.all(held)).map(({ status }) => status)).toEqual([200, 200]);
  expect(await statuses({}, {}, {})).toEqual([200, 200, 200]);
  child.kill("SIGTERM");

  const slow = await serveEcho({ load_shedding: { max_event_loop_delay: "20ms" } });
  slow.subgraph.hold();
  void slow.hello().catch(() => undefined);
  await expect.poll(() => slow.subgraph.received).toHaveLength(1);
  slow.subgraph.respondWith();
  // The pause is the fault under test: it stands for work that blocks the process.
  slow.child.kill("SIGSTOP");
  setTimeout(() => slow.child.kill("SIGCONT"), 500);
  await expect.poll(async () => (await slow.hello()).text(), { interval: 1 }).toContain("max_event_loop_delay");
  await expect.poll(() => slow.statuses({})).toEqual([200]);
});

it("names each mistake in the config, without showing Redis's password", async () => {
  const cwd = scratchFolder({
    "gateway.yaml": `trusted_proxies: [10.0.0.0/33]
rate_limits:
  - { limit: 1, window: 1s, claim: sub, header: x-key }
  - { limit: 1, window: 500ms }
load_shedding: {}
redis:
  url: redis://:hunter/2@127.0.0.1:1
`,
  });
  const { status, stdout, stderr } = await graphweld(["serve", "--port", "0"], { cwd });
  expect(status).toBe(2);
  const faults = [
    "CIDR range",
    "both a claim and a header",
    "whole number of seconds",
    "needs max_in_flight",
    "not a Redis URL",
  ];
  for (const fault of faults) expect(stdout + stderr).toContain(fault);
  expect(stdout + stderr).not.toContain("hunter");
});
