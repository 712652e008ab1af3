import { createRequire } from "node:module";

/** Graphweld's own `package.json`. */
export const manifest: { readonly version: string; readonly description: string } = createRequire(import.meta.url)(
  "../../package.json",
);
