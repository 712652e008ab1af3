// The entry point of a worker process. node:cluster ends it when the primary is gone.
import { inspect } from "node:util";
import { messageOf } from "../../diagnostics/problem.js";
import type { Log } from "../telemetry/log.js";
import type { Call, Notice } from "./protocol.js";
import { WorkerService } from "./service.js";
import { Siblings } from "./siblings.js";

// A terminal or systemd signals every process of the gateway, and the primary acts for all.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => undefined);

function tell(notice: Notice): void {
  // With a callback, a channel that has closed is no error.
  process.send?.(notice, () => undefined);
}

// The primary writes every line: long lines from several processes would mix in one pipe.
const at = (level: keyof Log) => (fields: object, message: string) => {
  try {
    tell({ kind: "log", level, fields, message });
  } catch {
    // A plugin may throw what cannot be cloned, such as an object with a method.
    const plain = Object.entries(fields).map(([key, value]) => [key, Object(value) === value ? inspect(value) : value]);
    tell({ kind: "log", level, fields: Object.fromEntries(plain), message });
  }
};
const service = new WorkerService(
  { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") },
  new Siblings(tell),
);

process.on("message", async ({ id, method, args }: Call, socket) => {
  try {
    const result: unknown = await Reflect.apply(service[method], service, socket ? [...args, socket] : args);
    tell({ kind: "result", id, result });
  } catch (error) {
    tell({ kind: "error", id, message: messageOf(error) });
  }
});
tell({ kind: "online" });
