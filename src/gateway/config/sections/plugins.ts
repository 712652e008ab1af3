import { z } from "zod";

export const pluginKeys = {
  plugins: z.array(z.string()).prefault([]).describe("Your own modules."),
};
