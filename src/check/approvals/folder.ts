import { createHash } from "node:crypto";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { stringify } from "yaml";
import { z } from "zod";
import { writeAtomically } from "../../artifact/atomic-write.js";
import { readConfig } from "../../config/read-config.js";
import { allOf, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { compareText } from "../../diagnostics/order.js";
import { messageOf, refuse, systemCodeOf } from "../../diagnostics/problem.js";
import { displayPath } from "../../diagnostics/source.js";
import type { Change } from "../changes/change.js";
import type { Approval } from "./approval.js";

export const APPROVALS_FOLDER = "graphweld-approvals";
const FORMAT = 1;

const fileSchema = z.strictObject({
  format: z.int().min(1).max(FORMAT, "is newer than this Graphweld reads").describe("Upgrade Graphweld here."),
  reason: z.string().trim().min(1).describe("Say why these changes are acceptable."),
  changes: z
    .array(
      z.strictObject({
        code: z.string().describe("The change's code, such as FIELD_REMOVED."),
        coordinate: z.string().describe("The element that changes, such as Product.price."),
        from: z.string().optional(),
        to: z.string().optional(),
        contract: z.string().optional().describe("The only contract that the approval holds for."),
      }),
    )
    .nullish()
    .describe("The changes that are approved."),
});

async function readFile(path: string): Promise<Outcome<Approval[]>> {
  const file = await readConfig(path, fileSchema, { env: undefined });
  if (!file.ok) return file;
  const { value, locate } = file.value;
  return succeed(
    (value.changes ?? []).map((entry, index) => ({
      ...entry,
      reason: value.reason,
      location: locate(["changes", index, "code"]),
    })),
  );
}

/** A folder that does not exist holds no approvals. */
export async function readApprovals(folder: string): Promise<Outcome<Approval[]>> {
  let names: string[];
  try {
    names = await readdir(folder);
  } catch (error) {
    if (systemCodeOf(error) === "ENOENT") return succeed([]);
    const cause = systemCodeOf(error) === "ENOTDIR" ? "it is not a folder" : messageOf(error);
    return refuse("FILE_UNREADABLE", `The approvals in ${displayPath(folder)} cannot be read: ${cause}.`, {
      help: "Name the folder that holds the approval files with --approvals.",
    });
  }
  const files: Outcome<Approval[]>[] = [];
  for (const name of names.filter((name) => /^[^.].*\.ya?ml$/i.test(name)).sort(compareText)) {
    files.push(await readFile(join(folder, name)));
  }
  const all = allOf(files);
  return all.ok ? succeed(all.value.flat()) : all;
}

/** Each approval gets a file of its own, named by its content, so that two branches never conflict in git. */
export async function writeApproval(
  folder: string,
  changes: readonly Change[],
  reason: string,
): Promise<Outcome<string>> {
  const entries = changes.map(({ code, coordinate, from, to, contract }) => ({ code, coordinate, from, to, contract }));
  const text = stringify({ format: FORMAT, reason, changes: entries }, { lineWidth: 0 });
  const subject = changes[0]?.coordinate.match(/\w+/g)?.join(".").slice(0, 80);
  const path = join(folder, `${subject}-${createHash("sha256").update(text).digest("hex").slice(0, 8)}.yaml`);
  const written = await writeAtomically(path, text);
  return written.ok ? succeed(displayPath(path)) : written;
}
