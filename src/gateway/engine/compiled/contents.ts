/** The fields of one `@key`, sorted by name. */
export type KeyFields = readonly { readonly name: string; readonly nested: KeyFields | undefined }[];

/** One place in an operation's data. */
export interface Position {
  /** The object types that it can hold. */
  readonly types: Set<string>;
  /** The types and fields that a lifetime may be set for, as `Type` and `Type.field`. */
  readonly coordinates: Set<string>;
  /** By key. */
  readonly children: Map<string, Position>;
}

/** What the response cache must know of a plan. */
export interface Contents {
  /** Sets the plans of one text apart: the labels that are on, and the client's rights. */
  readonly variant: string;
  readonly root: Position;
  /** Of each entity type that the plan can meet. */
  readonly keys: ReadonlyMap<string, readonly KeyFields[]>;
}
