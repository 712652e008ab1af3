import { z } from "zod";
import { positiveDuration } from "../../../config/duration.js";

const uploads = z.strictObject({
  max_file_bytes: z.int().min(1).default(100_000_000).describe("The size of one file."),
  max_files: z.int().min(1).default(10).describe("The number of files in one request."),
  timeout: positiveDuration.prefault("30s").describe("How long a client may send nothing in the middle of an upload."),
});

export type UploadLimits = z.output<typeof uploads>;

function fromSwitch(given: boolean | UploadLimits): UploadLimits | undefined {
  if (typeof given !== "boolean") return given;
  return given ? uploads.parse({}) : undefined;
}

export const uploadKeys = {
  uploads: z
    .union([z.boolean(), uploads])
    .transform(fromSwitch)
    .optional()
    .describe("Accepts files in multipart requests. `true` turns it on with the default limits."),
};
