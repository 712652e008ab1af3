import { randomUUID } from "node:crypto";
import { z } from "zod";
import type { RedisConnection } from "../redis.js";
import type { Entry, Store } from "./store.js";

/** One hash holds the epoch, the clock and every stamp. So if Redis evicts or loses stamps, the epoch goes with them. */
const STAMPS = "cache:stamps";
const RESET_RETRY_MS = 100;

const IS_GOOD = `
local epoch, clock = unpack(redis.call('HMGET', KEYS[1], 'epoch', 'clock'))
local function isGood(itsEpoch, since, tags)
  if not epoch or itsEpoch ~= epoch then return false end
  if since == clock then return true end
  for tag in string.gmatch(tags, '%d+') do
    if tonumber(redis.call('HGET', KEYS[1], tag) or 0) > tonumber(since) then return false end
  end
  return true
end`;

const READ = `${IS_GOOD}
if not epoch then
  redis.call('HSET', KEYS[1], 'epoch', ARGV[1], 'clock', '0')
  return { ARGV[1], '0' }
end
if not isGood(unpack(redis.call('HMGET', KEYS[2], 'epoch', 'since', 'tags'))) then return { epoch, clock } end
return { epoch, clock, unpack(redis.call('HMGET', KEYS[2], 'about', 'body')) }`;

const WRITE = `${IS_GOOD}
if not isGood(ARGV[1], ARGV[2], ARGV[3]) then return 0 end
redis.call('HSET', KEYS[2], 'epoch', ARGV[1], 'since', ARGV[2], 'tags', ARGV[3], 'about', ARGV[4], 'body', ARGV[5])
return redis.call('PEXPIRE', KEYS[2], ARGV[6])`;

const INVALIDATE = `
if redis.call('HEXISTS', KEYS[1], 'epoch') == 0 then return 0 end
local clock = redis.call('HINCRBY', KEYS[1], 'clock', 1)
for tag in string.gmatch(ARGV[1], '%d+') do redis.call('HSET', KEYS[1], tag, clock) end
return clock`;

const bytes = z.instanceof(Buffer);
const reading = z.tuple([bytes, bytes], bytes);
const about = z.object({ gathered: z.array(z.string()), storedAt: z.number() });

function entryOf(described: Buffer | undefined, body: Buffer | undefined): Entry | undefined {
  return described && body && { ...about.parse(JSON.parse(described.toString())), body };
}

export function redisStore(redis: RedisConnection): Store {
  const { client } = redis;
  const keyOf = (key: string) => `cache:response:${key}`;
  // Any gateway may have missed an invalidation during an outage, and Redis may come back with older data.
  let owesReset = client.status !== "ready";
  let resetting: Promise<boolean> | undefined;
  const owe = () => {
    owesReset = true;
  };
  client.on("close", owe);

  /** Resolves with whether the cache can be trusted. */
  function settle(): Promise<boolean> | true {
    if (owesReset && !resetting) {
      owesReset = false;
      resetting = redis
        .attempt(() => client.del(STAMPS))
        .then((deleted) => {
          resetting = undefined;
          if (deleted === undefined) owe();
          return !owesReset;
        });
    }
    return resetting ?? true;
  }
  const timer = setInterval(settle, RESET_RETRY_MS).unref();

  async function read(key: string) {
    const reply = await client.callBuffer("eval", READ, 2, STAMPS, keyOf(key), randomUUID());
    const [epoch, clock, described, body] = reading.parse(reply);
    return { entry: entryOf(described, body), now: { epoch: epoch.toString(), clock: Number(clock.toString()) } };
  }

  return {
    read: async (key) => ((await settle()) ? redis.attempt(() => read(key)) : undefined),
    async write(key, { body, ...described }, { ttlMs, tags, since }) {
      const values = [since.epoch, since.clock, tags.join(), JSON.stringify(described), body, ttlMs];
      await redis.attempt(() => client.eval(WRITE, 2, STAMPS, keyOf(key), ...values));
    },
    async invalidate(tags) {
      const isDone = (await redis.attempt(() => client.eval(INVALIDATE, 1, STAMPS, tags.join()))) !== undefined;
      if (!isDone) owe();
      return isDone;
    },
    close() {
      clearInterval(timer);
      client.off("close", owe);
      redis.release();
    },
  };
}
