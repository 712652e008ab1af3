import type { CodeTable } from "./code-info.js";

export const adaptCodes = {
  ADAPT_UNKNOWN_NAME: {
    meaning: "An `adapt` block names a type, field, argument or query that does not exist.",
    fix: "Correct the name. If the service has dropped it, change or remove the entry that relies on it.",
  },
  ADAPT_ENTITY_INVALID: {
    meaning: "An entry of `adapt.entities` has a key or a query that cannot fetch its type.",
    fix: "Name a query that takes the key and returns the type, or takes a list of keys and returns a list.",
  },
  ADAPT_LINK_INVALID: {
    meaning: "An entry of `adapt.links` cannot become a field of an entity.",
    fix: "Write it as `Type.field`, with an entity of the graph and a field name that is free.",
  },
  ADAPT_ARGUMENT_INVALID: {
    meaning: "The fields of an entity do not fit the arguments of the query in an `adapt` block.",
    fix: "Say in `arguments` which field fills each argument. Their types must agree.",
  },
  ADAPT_RENAME_INVALID: {
    meaning: "A `rename`, `prefix` or `namespace` gives two things one name, or a name that they cannot have.",
    fix: "Choose another name. Rename a field of an interface on the interface.",
  },
  ADAPT_HIDES_REQUIRED: {
    meaning: "`adapt.hide` removes something that the rest of the service's schema needs.",
    fix: "Keep it, or also hide what needs it.",
  },
  ADAPT_NAME_RESERVED: {
    meaning: "A plain service has a type whose name means something else in a supergraph, so it gets another.",
    fix: "To choose the name yourself, add it to `adapt.rename`.",
  },
  ADAPT_SUBSCRIPTIONS_LEFT_OUT: {
    meaning: "A plain service has subscriptions, which do not join the graph.",
    fix: "Serve them from a federated subgraph. To silence this, add the subscription type to `adapt.hide`.",
  },
} satisfies CodeTable;
