/**
 * What the planner's thread hands to the serving thread: plain data, with no schema behind it.
 *
 * A *key* names a value in subgraphs' responses and in the data that is merged from them. One key always means one field
 * with one set of arguments. A *name* is what the client calls that value.
 */

import type { Right } from "../../../artifact/access.js";
import type { OperationFacts } from "../facts.js";
import type { Contents } from "./contents.js";

/** How to check and write one value of the response. */
export type Shape = { readonly nonNull: boolean } & (
  | { readonly kind: "String" | "Int" | "Float" | "Boolean" | "ID" | "custom" }
  | { readonly kind: "enum"; readonly values: ReadonlySet<string> }
  /** Known when planning: introspection, and the `__typename` of an object type. */
  | { readonly kind: "constant"; readonly json: string }
  /** The client may not have it, even if a key has brought it. */
  | { readonly kind: "denied" }
  | { readonly kind: "list"; readonly item: Shape }
  | ObjectShape
  | AbstractShape
);

export interface ObjectShape {
  readonly kind: "object";
  readonly fields: readonly ShapeField[];
}

export interface AbstractShape {
  readonly kind: "abstract";
  /** By `__typename`, for each type that clients may see. */
  readonly variants: ReadonlyMap<string, readonly ShapeField[]>;
  /** An `@interfaceObject` gives no type's name, or its interface's. That is enough when every type is asked the same. */
  readonly untyped: { readonly name: string; readonly fields: readonly ShapeField[] } | undefined;
}

export interface ShapeField {
  readonly key: string;
  readonly name: string;
  /** The name as JSON with its colon, after a comma unless the field is the first. */
  readonly label: string;
  readonly shape: Shape;
  readonly coordinate: string;
  /** In the client's document. */
  readonly location: { readonly line: number; readonly column: number } | undefined;
}

/** A value that a fetch brings, for any type. */
export interface Output {
  readonly key: string;
  /** Differs from `key` where the planner had to alias a field. */
  readonly sentAs: string;
  /** Undefined for a leaf. */
  readonly nested: readonly Output[] | undefined;
}

/** A value that goes into a representation. */
export interface Input {
  readonly key: string;
  /** The field's name as JSON, with its colon. */
  readonly label: string;
  readonly nonNull: boolean;
  /** Undefined for a leaf. */
  readonly nested: NestedInputs | undefined;
}

export interface NestedInputs {
  readonly byType: ReadonlyMap<string, readonly Input[]>;
  readonly otherwise: readonly Input[];
}

export interface Representation {
  /** The JSON up to the first input. Its `__typename` may be that of an interface. */
  readonly opening: string;
  readonly inputs: readonly Input[];
}

/** An argument that `@fromContext` fills from an entity's ancestors. */
export interface ContextArgument {
  readonly variable: string;
  readonly type: string;
  /** Of keys, `..` and `... on Type`, from the entity. The first that leads to a value wins. */
  readonly paths: readonly (readonly string[])[];
}

export interface Variable {
  readonly name: string;
  readonly clientName: string;
  /** As GraphQL text, escaped for a JSON string. */
  readonly definition: string;
}

/** One selection that a subgraph is asked for, on the objects at some paths. */
export interface Fetch {
  /** Of keys. Lists along the way are passed through. */
  readonly paths: readonly (readonly string[])[];
  /** By the entity's `__typename`. Undefined when the fetch starts at a root type. */
  readonly representations: ReadonlyMap<string, Representation> | undefined;
  /** GraphQL text, escaped for a JSON string, and cut after the name of each context argument. */
  readonly selection: readonly string[];
  readonly variables: readonly Variable[];
  readonly contexts: readonly ContextArgument[];
  readonly outputs: readonly Output[];
  readonly hasAliasedOutputs: boolean;
  /** The same work in parts that need fewer inputs each, for an entity that lacks one. */
  readonly parts: readonly Fetch[];
}

/** One request to a subgraph. */
export interface Step {
  readonly subgraph: string;
  readonly kind: OperationFacts["kind"];
  readonly operationName: string;
  /** The operation's own directives, escaped for a JSON string. */
  readonly directives: string;
  /** The steps that it waits for, which come earlier in its stage. */
  readonly after: readonly number[];
  readonly fetches: readonly Fetch[];
}

/** A query is one stage, and so is a subscription, whose first step is the event. A mutation's stages run one after another. */
export interface Stage {
  readonly steps: readonly Step[];
  /** The keys of the root fields that it resolves. */
  readonly rootKeys: readonly string[];
}

/** A deferred fragment, as it applies to one type at one place. */
export interface Deferral {
  /** Its position in the plan's `parts`. */
  readonly part: number;
  readonly label: string | undefined;
  readonly fields: readonly ShapeField[];
}

/** By the fields beside which they stand. */
export type Deferrals = ReadonlyMap<readonly ShapeField[], readonly Deferral[]>;

export interface DeferredPlan {
  /** A part's steps run once the part around it has been written. Without a `parent`, that is the first. */
  readonly parts: readonly { readonly parent: number | undefined; readonly steps: readonly Step[] }[];
  readonly deferrals: Deferrals;
}

export interface Plan {
  /** With it, `stages` and `fields` are those of the first part. */
  readonly deferred?: DeferredPlan | undefined;
  readonly kind: OperationFacts["kind"];
  readonly stages: readonly Stage[];
  readonly fields: readonly ShapeField[];
  /** Interfaces that some subgraph gives as a `__typename`, in place of the real type. */
  readonly interfaceObjects: ReadonlySet<string>;
  readonly hasContexts: boolean;
  /** Only with a response cache. */
  readonly contents?: Contents | undefined;
}

/** `[Int!]` is `{ item: { name: "Int", nonNull: true }, nonNull: false }`. */
export type InputRef = { readonly nonNull: boolean } & ({ readonly name: string } | { readonly item: InputRef });

export interface InputValue {
  readonly type: InputRef;
  readonly hasDefault: boolean;
}

/** The API's enums and input types by name. A name that is absent is a scalar. */
export type InputTypes = ReadonlyMap<
  string,
  | { readonly values: ReadonlySet<string> }
  | { readonly fields: ReadonlyMap<string, InputValue>; readonly isOneOf: boolean }
>;

/** What the serving thread must know of a valid operation to check its variables and choose a plan. */
export interface OperationSummary {
  readonly kind: OperationFacts["kind"];
  readonly facts: OperationFacts;
  readonly variables: ReadonlyMap<string, InputValue>;
  /** Whether it has a `@defer` that can take effect. */
  readonly mayDefer: boolean;
  /** The variables of `@skip`, `@include`, `@defer` and introspection. Each set of their values has a plan of its own. */
  readonly planVariables: readonly string[];
  /** The labels of `@override` that may change its plan. */
  readonly labels: readonly string[];
  /** The rights that may change its plan. */
  readonly rights: readonly Right[];
}

export interface OperationText {
  readonly query: string;
  readonly operationName: string | undefined;
}

/** All that decides a plan, within one version. */
export interface PlanRequest extends OperationText {
  /** The operation has `@defer`, and the client takes an answer in parts. */
  readonly defers: boolean;
  /** The given values of `planVariables`. */
  readonly values: ReadonlyMap<string, unknown>;
  /** The labels that are on. */
  readonly labels: readonly string[];
  /** Those of the summary's rights that the client has. */
  readonly rights: readonly Right[];
}
