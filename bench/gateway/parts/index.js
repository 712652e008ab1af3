import { heavy, light } from "./throughput.js";

/** Each part prints its figures and returns its targets. */
export const parts = { heavy, light };
