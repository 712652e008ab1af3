import { z } from "zod";

export const adaptSchema = z.strictObject({});
