import type { CodeTable } from "../code-info.js";

/** Uses of `@inaccessible` that would leave clients an invalid schema. */
export const inaccessibleCodes = {
  REFERENCED_INACCESSIBLE: {
    meaning: "A type is @inaccessible, but a field or argument that clients can see has that type.",
    fix: "Mark that field or argument @inaccessible too, or remove @inaccessible from the type.",
  },
  DEFAULT_VALUE_USES_INACCESSIBLE: {
    meaning: "A default value that clients can see contains an enum value or input field that is @inaccessible.",
    fix: "Change the default value, or remove @inaccessible from what it contains.",
  },
  QUERY_ROOT_TYPE_INACCESSIBLE: {
    meaning: "The Query type is @inaccessible, which would leave clients no schema.",
    fix: "Remove @inaccessible from Query, and put it on the fields to hide.",
  },
  REQUIRED_INACCESSIBLE: {
    meaning:
      "A required argument or input field is @inaccessible, so clients would have to pass something that they cannot see.",
    fix: "Make it nullable or give it a default value, or remove @inaccessible from it.",
  },
  DISALLOWED_INACCESSIBLE: {
    meaning:
      "@inaccessible is on something that cannot be hidden: a built-in, a part of a linked specification, or an argument of a type system directive.",
    fix: "Remove @inaccessible from it.",
  },
  IMPLEMENTED_BY_INACCESSIBLE: {
    meaning: "A field or argument is @inaccessible, but an interface that clients can see promises it.",
    fix: "Mark it @inaccessible in the interface too, or remove @inaccessible from the implementation.",
  },
  ONLY_INACCESSIBLE_CHILDREN: {
    meaning: "All of a type's fields, values or members are @inaccessible, so clients would see an empty type.",
    fix: "Mark the type itself @inaccessible, or leave one of its parts visible.",
  },
} satisfies CodeTable;
