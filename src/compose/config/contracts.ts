import { z } from "zod";

export const contractsSchema = z.record(z.string(), z.strictObject({}).describe("A contract."));
