import { z } from "zod";

export const subscriptionKeys = {
  subscriptions: z.strictObject({}).optional().describe("Settings."),
};
