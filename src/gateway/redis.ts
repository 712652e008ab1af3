import { once } from "node:events";
import { Redis } from "ioredis";
import { messageOf, problem, systemCodeOf } from "../diagnostics/problem.js";
import { displayUrl } from "../diagnostics/source.js";
import type { RedisConfig } from "./config/sections/traffic.js";
import { type Log, logDiagnostic } from "./telemetry/log.js";

const RECONNECT_MS = 500;
/** The start waits this long for Redis, so that the first requests are shared too. */
const FIRST_CONNECTION_MS = 1000;

const connections = new WeakMap<RedisConfig, RedisConnection>();

/** One connection for all the features of a gateway. None of them waits for a Redis that is known to be down. */
export class RedisConnection {
  /** It puts `redis.prefix` before every key. Send its commands through `attempt`. */
  readonly client: Redis;
  readonly #config: RedisConfig;
  readonly #log: Log;
  readonly #firstTry: Promise<unknown>;
  #users = 0;
  #isUsable = false;
  #isInOutage = false;

  /** Each caller must `release` it. */
  static async acquire(config: RedisConfig, log: Log): Promise<RedisConnection> {
    const connection = connections.get(config) ?? new RedisConnection(config, log);
    connections.set(config, connection);
    connection.#users += 1;
    await connection.#firstTry;
    return connection;
  }

  private constructor(config: RedisConfig, log: Log) {
    this.#config = config;
    this.#log = log;
    this.client = new Redis(config.url, {
      keyPrefix: config.prefix,
      protocol: 2,
      commandTimeout: config.timeout,
      disconnectTimeout: 0,
      // A command that was kept for later would hold up its request.
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      retryStrategy: () => RECONNECT_MS,
    });
    this.client.on("error", (error) => this.#report(error));
    this.client.on("ready", () => {
      this.#isUsable = true;
    });
    this.client.on("close", () => {
      this.#isUsable = false;
    });
    const signal = AbortSignal.timeout(FIRST_CONNECTION_MS);
    this.#firstTry = once(this.client, "ready", { signal }).catch(() => undefined);
  }

  /** Undefined when Redis is down or the command fails. Never rejects. */
  async attempt<Value>(command: () => Promise<Value>): Promise<Value | undefined> {
    if (!this.#isUsable) return void this.#report("there is no connection");
    try {
      const value = await command();
      // A connection alone does not end an outage: a full or read-only Redis takes connections too.
      if (this.#isInOutage) this.#log.info({ url: displayUrl(this.#config.url) }, "Redis answers again.");
      this.#isInOutage = false;
      return value;
    } catch (error) {
      this.#report(error);
      // A new connection is ready only once Redis answers, and it finds the new primary after a failover.
      if (this.#isUsable) this.client.disconnect(true);
      this.#isUsable = false;
      return undefined;
    }
  }

  release(): void {
    if (--this.#users > 0) return;
    connections.delete(this.#config);
    this.#isUsable = false;
    this.client.disconnect();
  }

  #report(error: unknown): void {
    if (this.#isInOutage || this.#users === 0) return;
    this.#isInOutage = true;
    const { password } = this.client.options;
    const said = messageOf(error) || (systemCodeOf(error) ?? "");
    // Redis quotes the arguments of a command that it does not know.
    const cause = password ? said.replaceAll(password, "***") : said;
    const message = `Redis at ${displayUrl(this.#config.url)} is unavailable, so this process goes on without it.`;
    const help = "Check Redis and redis.url. The gateway connects again by itself.";
    logDiagnostic(this.#log, problem("REDIS_UNAVAILABLE", message, { severity: "warning", help }), { cause });
  }
}
