import cluster from "node:cluster";
import type { Socket } from "node:net";
import { fileURLToPath } from "node:url";
import type { Artifact } from "../../artifact/artifact.js";
import { messageOf } from "../../diagnostics/problem.js";
import type { Settings } from "../config/settings.js";
import type { Log } from "../telemetry/log.js";
import type { Call, Notice } from "./protocol.js";
import type { WorkerService } from "./service.js";

/** What a call gives when the worker ends before it has answered. */
export const GONE = "gone";

type Method = keyof WorkerService;
export type Result<Name extends Method> = Awaited<ReturnType<WorkerService[Name]>> | typeof GONE;

cluster.setupPrimary({
  exec: fileURLToPath(new URL("./worker-main.js", import.meta.url)),
  args: [],
  serialization: "advanced",
});

/** One worker process, as the primary sees it. */
export class Worker {
  /** Resolves with whether it got as far as having a server. */
  readonly started: Promise<boolean>;
  /** Resolves with the cause, once the process has ended and all that it sent has been read. */
  readonly ended: Promise<string>;
  hasStarted = false;
  readonly #child = cluster.fork();
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #calls = 0;
  #gone = false;
  #cause: string | undefined;
  #candidate: { artifact: Artifact; prepared: Promise<Result<"prepare">> } | undefined;

  constructor(settings: Settings, log: Log, forgetEverywhere: (tags: readonly number[]) => Promise<boolean>) {
    this.#child.on("error", (error) => this.kill(messageOf(error)));
    this.ended = new Promise((resolve) => {
      this.#child.process.once("close", (status, signal) => {
        this.#gone = true;
        resolve(this.#cause ?? (signal ? `it got ${signal}` : `it exited with ${status}`));
        for (const call of this.#waiting.values()) call.resolve(GONE);
      });
    });
    const online = new Promise<void>((resolve) => {
      this.#child.on("message", (notice: Notice) => {
        if (notice.kind === "online") resolve();
        else if (notice.kind === "log") log[notice.level]({ ...notice.fields, worker: this.pid }, notice.message);
        else if (notice.kind === "forget")
          void forgetEverywhere(notice.tags).then((isDone) => this.call("forgotten", notice.id, isDone));
        else this.#settle(notice);
      });
    });
    this.started = Promise.race([online, this.ended])
      .then(() => this.#send("start", [settings]))
      .catch((error) => this.kill(`it could not start: ${messageOf(error)}`))
      .then((result) => {
        this.hasStarted = result !== GONE;
        return this.hasStarted;
      });
  }

  get pid(): number | undefined {
    return this.#child.process.pid;
  }

  async call<Name extends Method>(method: Name, ...args: Parameters<WorkerService[Name]>): Promise<Result<Name>> {
    return (await this.started) ? this.#send(method, args) : GONE;
  }

  /** The socket stays open here too, so that another worker can have it if this one is gone. */
  adopt(socket: Socket): Promise<Result<"adopt">> {
    return this.#send("adopt", [], socket);
  }

  /** A worker has one prepared version at most. Asking for that one again costs nothing, unless it is `afresh`. */
  prepare(artifact: Artifact, afresh = false): Promise<Result<"prepare">> {
    if (afresh || this.#candidate?.artifact !== artifact)
      this.#candidate = { artifact, prepared: this.call("prepare", artifact) };
    return this.#candidate.prepared;
  }

  /** A worker that cannot switch must not serve beside those that have. */
  switch(): Promise<Result<"switch">> {
    this.#candidate = undefined;
    return this.call("switch").catch((error) => this.kill(`it could not switch versions: ${messageOf(error)}`));
  }

  kill(cause: string): typeof GONE {
    this.#cause ??= cause;
    this.#child.process.kill("SIGKILL");
    return GONE;
  }

  /** Kills the worker unless `work` settles in time. */
  async within<Value>(limitMs: number, work: Promise<Value>): Promise<Value> {
    const timer = setTimeout(() => this.kill("it had stopped answering, and was killed"), limitMs);
    return work.finally(() => clearTimeout(timer));
  }

  #send<Name extends Method>(method: Name, args: readonly unknown[], socket?: Socket): Promise<Result<Name>> {
    if (this.#gone) return Promise.resolve(GONE);
    return new Promise((resolve, reject) => {
      const id = this.#calls++;
      // A write fails only when the worker is ending, and then `close` settles the call.
      this.#child.process.send({ id, method, args } satisfies Call, socket, { keepOpen: true }, () => undefined);
      this.#waiting.set(id, { resolve, reject });
    });
  }

  #settle(notice: Extract<Notice, { kind: "result" | "error" }>): void {
    const call = this.#waiting.get(notice.id);
    this.#waiting.delete(notice.id);
    if (notice.kind === "error") call?.reject(new Error(notice.message));
    else call?.resolve(notice.result);
  }
}
