import type { Failure } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";

/** For the commands that write a store, where `store#staging` would otherwise name a new folder. */
export async function refuseStoreFlag(store: string): Promise<Failure | undefined> {
  if (store.trim() === "")
    return refuse("USAGE", "--store is empty.", { help: "In CI, check that the variable which holds it is set." });
  const { address } = await (await import("../../artifact/reference.js")).resolveReference(store);
  if (address === store) return undefined;
  return refuse("USAGE", "--store ends in a #channel, but this command takes the store's folder alone.", {
    help: "Leave that out. publish and rollback take the channel in --channel, and promote in --from and --to.",
  });
}
