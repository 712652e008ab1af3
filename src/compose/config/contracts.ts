import { z } from "zod";
import type { Contract } from "../../artifact/artifact.js";
import type { Config } from "../../config/read-config.js";
import type { Location } from "../../diagnostics/diagnostic.js";
import { compareText, sortedBy } from "../../diagnostics/order.js";
import { CONTRACT_NAME } from "../contracts/files.js";

const MAX_CONTRACTS = 100;

const tag = z.string().min(1).meta({ title: "tag" });
const tags = z.union([tag, z.array(tag)]).optional();

const contract = z.strictObject({
  include: tags.describe(
    "Keep only the fields and unions that carry one of these tags. A type's tag covers its fields.",
  ),
  exclude: tags.describe("Hide whatever carries one of these tags, even if it is also included."),
});

const name = z
  .string()
  .regex(CONTRACT_NAME, "has a name that cannot be part of a file's name. Use up to 64 letters, digits, - and _");

export const contractsSchema = z
  .record(name, contract.describe("A contract: the tags that it includes and excludes."))
  .superRefine((all, context) => {
    const names = Object.keys(all);
    if (names.length > MAX_CONTRACTS) {
      context.addIssue({ code: "custom", message: `lists more than the limit of ${MAX_CONTRACTS}` });
      return;
    }
    for (const each of names) {
      const first = names.find((other) => other.toLowerCase() === each.toLowerCase());
      if (first === each) continue;
      const params = { help: "Rename one. On some disks their artifacts would be one file." };
      context.addIssue({ code: "custom", path: [each], message: `differs from ${first} only in case`, params });
    }
  });

/** A contract with its places in `subgraphs.yaml`. One that comes from an artifact has none. */
export interface ContractEntry extends Contract {
  readonly declaredAt?: Location;
  readonly mentions?: readonly { readonly list: "include" | "exclude"; readonly tag: string; readonly at: Location }[];
}

/** Ordered by name, and with ordered tags, so that the order in the file changes no byte. */
export function contractsOf(
  config: Config<{ readonly contracts?: z.output<typeof contractsSchema> | undefined }>,
): ContractEntry[] {
  return sortedBy(Object.entries(config.value.contracts ?? {}), ([name]) => name).map(([name, filter]) => {
    const mentions = (["include", "exclude"] as const).flatMap((list) => {
      const [path, given = []] = [["contracts", name, list], filter[list]];
      return typeof given === "string"
        ? [{ list, tag: given, at: config.locate(path) }]
        : given.map((tag, index) => ({ list, tag, at: config.locate([...path, index]) }));
    });
    const listed = (list: "include" | "exclude") => [...new Set([filter[list] ?? []].flat())].sort(compareText);
    const declaredAt = config.locateKey(["contracts", name]);
    return { name, include: listed("include"), exclude: listed("exclude"), declaredAt, mentions };
  });
}
