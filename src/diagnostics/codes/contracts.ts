import type { CodeTable } from "./code-info.js";

export const contractCodes = {
  CONTRACT_HIDES_REQUIRED: {
    meaning: "A contract hides an argument or an input field that clients must give.",
    fix: "Make it optional, give it a default value, or hide the field or the type that holds it.",
  },
  CONTRACT_DEFAULT_HIDDEN: {
    meaning: "A default value that a contract shows names an enum value or an input field that it hides.",
    fix: "Change the default value, or hide the argument or input field that has it.",
  },
  CONTRACT_BREAKS_INTERFACE: {
    meaning: "A contract shows an interface's field or argument, and hides it on a type that implements the interface.",
    fix: "Tag it alike on the interface and on every implementation, or hide that type.",
  },
  CONTRACT_EMPTY: {
    meaning: "A contract hides every field of `Query`.",
    fix: "Give an included tag to a field of `Query` and to the fields of the type that it returns, or exclude less.",
  },
  CONTRACT_INVALID: {
    meaning: "What is left after a contract's cut is not a valid supergraph.",
    fix: "Change the tags of the element that the message names.",
  },
  CONTRACT_TAG_UNKNOWN: {
    meaning:
      "A contract names a tag that nothing carries. In `exclude` that is an error if it looks misspelt, or if the contract is left with no tag to cut by.",
    fix: "Correct the tag, apply it in a subgraph, or take it off the list.",
  },
  CONTRACT_ARTIFACT_STALE: {
    meaning: "Beside the artifact lies that of a contract which this run did not write.",
    fix: "Delete it, so that nobody publishes it, or declare the contract again.",
  },
  CONTRACT_NOT_FOUND: {
    meaning: "`--contract` names a contract that the config does not declare.",
    fix: "Correct the name, or add it under `contracts` in `subgraphs.yaml`.",
    cannotRun: true,
  },
  CONTRACT_NOT_COMPARED: {
    meaning: "A contract cannot be cut from the base, so `check` has nothing to compare it with.",
    fix: "Nothing, if this change brings its tags. Otherwise give the contract's released artifact as the base.",
  },
  CHANNEL_CONTRACT_MISMATCH: {
    meaning: "A channel serves a contract, and the artifact is that of another contract or of the whole graph.",
    fix: "Release `supergraph.<contract>.json` there, or choose another channel. `--force` changes what the channel serves.",
  },
} satisfies CodeTable;
