import { GraphQLList, GraphQLNonNull, type GraphQLType } from "graphql";
import type { Position, Positions, Step } from "./positions.js";

/** What becomes null in the end, from the least loss to the greatest. */
const losses = ["item", "field", "list", "response"] as const;
export type Loss = (typeof losses)[number];

/** How far a null at a position climbs. */
export interface Climb {
  readonly loss: Loss;
  /** How many fields it passes, counting the one that stops it. */
  readonly length: number;
  /** The outermost field. Undefined at the root. */
  readonly top: Step | undefined;
  /** The innermost field, and the climb from the position that holds it. */
  readonly step: Step | undefined;
  readonly rest: Climb | undefined;
}

/** What stops a null that rises inside a field of this type, if anything does. */
function stopIn(type: GraphQLType, isItem = false): Loss | undefined {
  const bare = type instanceof GraphQLNonNull ? type.ofType : type;
  const inner = bare instanceof GraphQLList ? stopIn(bare.ofType, true) : undefined;
  if (inner || bare !== type) return inner;
  return isItem ? "item" : bare instanceof GraphQLList ? "list" : "field";
}

const stopOf = ({ field }: Step) => field && stopIn(field.type);

function extend(rest: Climb, step: Step): Climb {
  return step.field ? { loss: rest.loss, length: rest.length + 1, top: rest.top ?? step, step, rest } : rest;
}

/** Negative when `a` is worse. Of two ways to lose the response, the shorter is the likelier. */
export function compareClimbs(a: Climb, b: Climb): number {
  const byLoss = losses.indexOf(b.loss) - losses.indexOf(a.loss);
  if (a.loss === "response" || b.loss === "response") return byLoss || a.length - b.length;
  return b.length - a.length || byLoss;
}

/** An order in which every step leads forward, but for those that close a cycle. */
function inStepOrder(starts: Iterable<Position>, stepsOf: (position: Position) => Step[]): Position[] {
  const seen = new Set<Position>();
  const finished: Position[] = [];
  const stack: { position: Position; steps: Step[] }[] = [];
  const enter = (position: Position) => {
    if (!seen.has(position)) stack.push({ position, steps: stepsOf(position) });
    seen.add(position);
  };
  for (const start of starts) {
    enter(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const step = top.steps.pop();
      if (step) enter(step.to);
      else {
        finished.push(top.position);
        stack.pop();
      }
    }
  }
  return finished.reverse();
}

/** The worst climb from each position. Each step is taken a fixed number of times, whatever the cycles. */
export function worstClimbs(positions: Positions): Map<Position, Climb> {
  const atRoot: Climb = { loss: "response", length: 0, top: undefined, step: undefined, rest: undefined };
  const fatal = new Map(positions.roots.map((root) => [root, atRoot]));
  for (const [position, climb] of fatal) {
    for (const step of position.steps) {
      if (!stopOf(step) && !fatal.has(step.to)) fatal.set(step.to, extend(climb, step));
    }
  }

  const stopped = new Map<Position, Climb>();
  const offer = (position: Position, climb: Climb) => {
    const known = stopped.get(position);
    if (!known || compareClimbs(climb, known) < 0) stopped.set(position, climb);
  };
  for (const { steps } of positions.all()) {
    for (const step of steps) {
      const loss = stopOf(step);
      if (loss && !fatal.has(step.to)) offer(step.to, { loss, length: 1, top: step, step, rest: undefined });
    }
  }
  const openSteps = ({ steps }: Position) => steps.filter((step) => !stopOf(step) && !fatal.has(step.to));
  const done = new Set<Position>();
  for (const position of inStepOrder([...stopped.keys()], openSteps)) {
    done.add(position);
    const climb = stopped.get(position);
    for (const step of openSteps(position)) if (climb && !done.has(step.to)) offer(step.to, extend(climb, step));
  }
  return new Map([...fatal, ...stopped]);
}
