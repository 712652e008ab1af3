import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { startPinned } from "./processes.js";

const script = fileURLToPath(new URL("subgraph-server.js", import.meta.url));

/** Starts the subgraphs' process. Gives their URLs by name, and the count of the requests that they have had. */
export async function startSubgraphs(core) {
  const child = startPinned(core, [process.execPath, script], { stdio: ["ignore", "ignore", "inherit", "ipc"] });
  child.on("exit", (status) => status && child.emit("error", new Error("The subgraphs' process failed.")));
  const [urls] = await once(child, "message");

  async function requests() {
    child.send("count");
    return (await once(child, "message"))[0];
  }

  /** The count once it stands still. A gateway works on after wrk has left, and would take time from the next one. */
  async function settledRequests() {
    for (let before = await requests(); ; ) {
      await sleep(250);
      const now = await requests();
      if (now === before) return now;
      before = now;
    }
  }
  return { urls, requests, settledRequests };
}
