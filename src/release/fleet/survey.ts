import { setTimeout as sleep } from "node:timers/promises";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import { listOf } from "../../diagnostics/wording.js";
import { isVersion } from "../history.js";
import type { GatewayAddress } from "./address.js";
import { askGateway, type GatewayState } from "./ask.js";

const PAUSE_MS = 500;
/** The last round of a wait needs time for an answer, or it would report a timeout in place of the real state. */
const SHORTEST_ROUND_MS = 2000;

export interface FleetQuestion {
  readonly addresses: readonly GatewayAddress[];
  readonly expect: string | undefined;
  /** The milliseconds that one gateway has to answer. */
  readonly timeout: number;
}

/** One round of answers. The fleet agrees when there is no diagnostic. */
export interface Survey {
  readonly gateways: readonly GatewayState[];
  readonly diagnostics: readonly Diagnostic[];
}

const LOOK_AT_LOG = "A gateway's log says when it has refused a version, or holds one back.";

/** A gateway reports only its version, which is the start of its digest. */
function isExpected(version: string, expect: string | undefined): boolean {
  if (expect === undefined || expect === version) return true;
  return isVersion({ version, digest: "" }, expect.replace(/^(?:sha256:)?([0-9a-f]{12})[0-9a-f]{1,52}$/i, "$1"));
}

function* faultsOf(gateways: readonly GatewayState[], expect: string | undefined): Generator<Diagnostic> {
  const versions = new Set<string>();
  for (const { url, status, version, fault } of gateways) {
    if (fault) yield fault;
    else if (status !== "ready" || version === null) {
      const help = status === "starting" ? "Its log says what it waits for." : "Ask the gateway that replaces it.";
      yield problem("GATEWAY_NOT_READY", `${url} is ${status}.`, { help });
    } else if (isExpected(version, expect)) versions.add(version);
    else {
      const message = `${url} serves ${JSON.stringify(version)}, and --expect says ${JSON.stringify(expect)}.`;
      yield problem("GATEWAY_VERSION_UNEXPECTED", message, { help: LOOK_AT_LOG });
    }
  }
  if (versions.size > 1) {
    const listed = listOf([...versions].map((version) => JSON.stringify(version)));
    yield problem("FLEET_VERSIONS_DIFFER", `The gateways serve ${listed}.`, { help: LOOK_AT_LOG });
  }
}

export async function surveyFleet({ addresses, expect, timeout }: FleetQuestion): Promise<Survey> {
  const gateways = await Promise.all(addresses.map((address) => askGateway(address, timeout)));
  return { gateways, diagnostics: [...faultsOf(gateways, expect)] };
}

/** A gateway that is still down at the end is a deploy that failed, not a command that could not run. */
function givenUp({ gateways, diagnostics }: Survey, wait: number): Survey {
  const faults = new Set(gateways.map(({ fault }) => fault));
  const causes = diagnostics.map(
    (found): Diagnostic => (faults.has(found) ? { ...found, severity: "warning" } : found),
  );
  const verdict = problem("FLEET_NOT_SETTLED", `The fleet was not ready at one version within ${wait / 1000}s.`, {
    help: "Look at the gateways named above. Raise --wait if they were only slow, or roll the release back.",
  });
  return { gateways, diagnostics: [...causes, verdict] };
}

/** Asks every gateway in every round, because one that had the version may have restarted without it. */
export async function waitForFleet(
  question: FleetQuestion,
  wait: number,
  onRound: (survey: Survey) => void,
): Promise<Survey> {
  const deadline = performance.now() + wait;
  const timeLeft = () => Math.ceil(deadline - performance.now());
  while (true) {
    const timeout = Math.min(question.timeout, Math.max(timeLeft(), SHORTEST_ROUND_MS));
    const survey = await surveyFleet({ ...question, timeout });
    if (survey.diagnostics.length === 0) return survey;
    onRound(survey);
    if (timeLeft() <= 0) return givenUp(survey, wait);
    await sleep(Math.max(0, Math.min(PAUSE_MS, timeLeft())));
  }
}
