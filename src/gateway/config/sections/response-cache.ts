import { z } from "zod";

export const responseCacheKeys = {
  response_cache: z.strictObject({}).optional().describe("Settings."),
};
