import { fileURLToPath } from "node:url";
import { install, isInstalled } from "../scripts/install.js";
import { refuse } from "./options.js";

export function installPeers() {
  const root = fileURLToPath(new URL(".", import.meta.url));
  if (!isInstalled(root) && install(root) !== 0) refuse("The peers could not be installed. Try `npm ci` in bench/.");
}
