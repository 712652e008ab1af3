export interface OperationLimits {
  readonly maxTokens: number;
  readonly maxNesting: number;
  readonly maxDepth: number;
  readonly maxAliases: number;
  readonly maxIntrospectionAliases: number;
  readonly maxRootFields: number;
  readonly maxFields: number;
  readonly planningTimeoutMs: number;
  /** Without it, errors suggest no names either. */
  readonly allowsIntrospection: boolean;
  readonly limitsCost: boolean;
  /** Plans also fetch the keys of entities, for the response cache. */
  readonly tracksEntities?: boolean;
  /** What cost assumes of a list that has no `@listSize`. */
  readonly defaultListSize: number;
}
