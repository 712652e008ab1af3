import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { buildSchema, graphqlSync } from "graphql";
import { root } from "./graph/data.js";
import { queries } from "./graph/queries.js";

/** The right answer to each query, from the API as one plain schema over the same data. */
export function rightAnswers(apiSdl) {
  const schema = buildSchema(apiSdl);
  const answers = Object.entries(queries).map(([name, { query, variables }]) => {
    const result = graphqlSync({ schema, source: query, variableValues: variables, rootValue: root });
    assert.ifError(result.errors?.[0]);
    return [name, JSON.parse(JSON.stringify(result))];
  });
  return Object.fromEntries(answers);
}

export function checkAnswer({ answers }, gateway, query, { status, body }) {
  const right = status === 200 && isDeepStrictEqual(JSON.parse(body), answers[query]);
  assert(
    right,
    `${gateway.name} gave a wrong answer to the ${query} query, with status ${status}: ${body.slice(0, 500)}`,
  );
}
