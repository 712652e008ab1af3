import type { Code } from "../../../../diagnostics/codes/index.js";
import type { Answer } from "../../engine.js";
import { requestError } from "../../request-error.js";

/** Thrown from deep in a walk over an operation, to end it with an answer for the client. */
export class Refusal extends Error {
  readonly answer: Answer;

  constructor(code: Code, errors: string | readonly Error[]) {
    super(code);
    this.answer = requestError(code, errors);
  }
}
