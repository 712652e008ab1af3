import { z } from "zod";

export const routeKeys = {
  routes: z.strictObject({}).optional().describe("Settings."),
};
