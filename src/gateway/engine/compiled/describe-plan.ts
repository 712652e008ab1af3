import { parse, print } from "graphql";
import type { Fetch, Input, NestedInputs, Plan, ShapeField, Step } from "./plan.js";
import { emptyDraft } from "./run/batches.js";
import { entitiesBody, rootBody, suffixOf } from "./run/request-body.js";

/** A plan as users see it. docs/plans.md promises this shape, so keys may only be added. */
export interface PlanDescription {
  readonly kind: Plan["kind"];
  readonly steps: readonly StepDescription[];
}

/** One request to a subgraph. */
export interface StepDescription {
  /** Counts from 1. A step waits only for steps with a lower id. */
  readonly id: number;
  readonly subgraph: string;
  readonly waitsFor: readonly number[];
  /** In the order of the query's `_entities` fields. */
  readonly fetches: readonly FetchDescription[];
  /** What is sent when every fetch finds entities. */
  readonly query: string;
}

export interface FetchDescription {
  readonly kind: "root" | "entities";
  /** Where its results go, by the names in the client's response. Lists along the way are passed through. */
  readonly paths: readonly (readonly string[])[];
  /** `inputs` is a field set, as in `@key`. `sentAs` differs from `type` for an `@interfaceObject`. */
  readonly representations: readonly { readonly type: string; readonly sentAs: string; readonly inputs: string }[];
  /** The variables that `@fromContext` fills, each with its paths from the entity. */
  readonly contexts: readonly { readonly variable: string; readonly paths: readonly (readonly string[])[] }[];
}

function fieldsUnder({ shape: outer }: ShapeField): readonly ShapeField[] {
  let shape = outer;
  while (shape.kind === "list") shape = shape.item;
  if (shape.kind === "abstract") return [...shape.variants.values()].flat();
  return shape.kind === "object" ? shape.fields : [];
}

/** A key that only the gateway asked for has no other name. */
function namesAlong([key, ...rest]: readonly string[], fields: readonly ShapeField[]): string[] {
  if (key === undefined) return [];
  const matches = [...new Set(fields)].filter((field) => field.key === key);
  return [matches[0]?.name ?? key, ...namesAlong(rest, matches.flatMap(fieldsUnder))];
}

function inputText({ label, nested }: Input): string {
  const name: string = JSON.parse(label.slice(0, -1));
  return nested ? `${name} { ${nestedText(nested)} }` : name;
}

function nestedText({ otherwise, byType }: NestedInputs): string {
  const common = otherwise.map(inputText);
  const conditional = [...byType].flatMap(([type, inputs]) => {
    const own = inputs.map(inputText).filter((text) => !common.includes(text));
    return own.length > 0 ? [`... on ${type} { ${own.join(" ")} }`] : [];
  });
  return [...common, ...conditional].join(" ");
}

function describeFetch({ paths, representations, contexts }: Fetch, suffix: string, plan: Plan): FetchDescription {
  const named = paths.map((path) => namesAlong(path, plan.fields));
  return {
    kind: representations ? "entities" : "root",
    paths: [...new Map(named.map((path) => [path.join("."), path])).values()],
    representations: [...(representations ?? [])].map(([type, { opening, inputs }]) => ({
      type,
      sentAs: JSON.parse(`${opening}}`).__typename,
      inputs: inputs.map(inputText).join(" "),
    })),
    contexts: contexts.map(({ variable, paths }) => ({ variable: variable + suffix, paths })),
  };
}

/** Made by the code that makes the real request, so that the two cannot differ. */
function queryOf(step: Step): string {
  const [first] = step.fetches;
  const batches = step.fetches.map((fetch) =>
    emptyDraft(
      fetch,
      fetch.contexts.map(() => "null"),
    ),
  );
  const body = first && !first.representations ? rootBody(step, first, {}) : entitiesBody(step, batches, {});
  return print(parse(JSON.parse(body).query, { noLocation: true }));
}

export function describePlan(plan: Plan): PlanDescription {
  const described: StepDescription[] = [];
  let stageEnds: readonly number[] = [];
  for (const { steps } of plan.stages) {
    const firstId = described.length + 1;
    for (const [position, step] of steps.entries()) {
      const { subgraph, after, fetches } = step;
      described.push({
        id: firstId + position,
        subgraph,
        waitsFor: after.length > 0 ? after.map((earlier) => firstId + earlier) : stageEnds,
        fetches: fetches.map((fetch, index) => describeFetch(fetch, suffixOf(index, fetches.length), plan)),
        query: queryOf(step),
      });
    }
    const awaited = new Set(steps.flatMap(({ after }) => after));
    if (steps.length > 0) stageEnds = [...steps.keys()].filter((at) => !awaited.has(at)).map((at) => firstId + at);
  }
  return { kind: plan.kind, steps: described };
}
