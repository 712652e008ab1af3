import { type DocumentNode, GraphQLError, Kind, parse, type ValidationRule } from "graphql";

const { definitions } = parse(
  `"Lets the fragment's fields arrive after the rest of the response."
  directive @defer(
    "Deferred when true."
    if: Boolean! = true
    "Names the fragment in the response. It must be unique, and not a variable."
    label: String
  ) on FRAGMENT_SPREAD | INLINE_FRAGMENT`,
  { noLocation: true },
);

/** The gateway acts on the directive, so a definition that a subgraph brought does not count. */
export const withoutDefer = (schema: DocumentNode): DocumentNode => ({
  ...schema,
  definitions: schema.definitions.filter(
    (node) => node.kind !== Kind.DIRECTIVE_DEFINITION || node.name.value !== "defer",
  ),
});

export const withDefer = (api: DocumentNode): DocumentNode => ({
  ...api,
  definitions: [...withoutDefer(api).definitions, ...definitions],
});

/** Whether validation stopped at `@defer` itself, as it does when the schema lacks it. */
export const isAboutDefer = ({ nodes }: GraphQLError): boolean =>
  nodes?.some((node) => node.kind === Kind.DIRECTIVE && node.name.value === "defer") ?? false;

export const deferLabelsIdentify: ValidationRule = (context) => {
  const used = new Set<string>();
  return {
    Directive({ name, arguments: given }) {
      const label = name.value === "defer" ? given?.find(({ name }) => name.value === "label")?.value : undefined;
      const refuse = (message: string) => context.reportError(new GraphQLError(message, { nodes: label }));
      if (label?.kind === Kind.VARIABLE) refuse("The label of @defer cannot be a variable. Write it as a string.");
      if (label?.kind !== Kind.STRING) return;
      if (used.has(label.value))
        refuse(`Two uses of @defer have the label "${label.value.slice(0, 100)}". Give each its own.`);
      used.add(label.value);
    },
  };
};
