import { z } from "zod";
import { positiveDuration } from "../../../config/duration.js";

const module = z.string().min(1);

const entry = z.strictObject({
  module: module.describe("A path from this file, starting with `./` or `../`, or a package."),
  options: z.record(z.string(), z.unknown()).optional().describe("What the module's function is called with."),
  timeout: positiveDuration.optional().describe("The time for one call of a hook. By default, 5s."),
});

export type PluginEntry = z.output<typeof entry>;

export const pluginKeys = {
  plugins: z
    .array(z.union([module, entry]))
    .prefault([])
    .describe("Your own modules, in the order in which a request meets them."),
};
