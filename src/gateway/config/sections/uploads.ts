import { z } from "zod";

export const uploadKeys = {
  uploads: z.strictObject({}).optional().describe("Settings."),
};
