import type { CodeTable } from "./code-info.js";
import { fieldSetCodes } from "./composition/field-sets.js";
import { inaccessibleCodes } from "./composition/inaccessible.js";
import { mergingCodes } from "./composition/merging.js";
import { ownershipCodes } from "./composition/ownership.js";
import { policyCodes } from "./composition/policies.js";
import { subgraphCodes } from "./composition/subgraph.js";

/** The errors of Apollo's composer, under the codes that it gives them. */
export const compositionCodes = {
  ...subgraphCodes,
  ...fieldSetCodes,
  ...ownershipCodes,
  ...mergingCodes,
  ...inaccessibleCodes,
  ...policyCodes,
} satisfies CodeTable;
