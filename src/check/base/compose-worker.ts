import { parentPort, workerData } from "node:worker_threads";
import { composeProject } from "../../compose/compose.js";

parentPort?.postMessage(composeProject(workerData));
