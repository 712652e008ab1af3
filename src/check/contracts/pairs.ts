import { type Artifact, isSameFilter } from "../../artifact/artifact.js";
import type { ContractEntry } from "../../compose/config/contracts.js";
import { applyContract, cutContracts } from "../../compose/contracts/cut.js";
import { contractsBeside } from "../../compose/contracts/files.js";
import { type Diagnostic, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import type { Graphs } from "../base/load-graphs.js";
import { cutOf, type Graph } from "../graph.js";

/** One contract on the two sides of a check. */
export interface ContractPair {
  readonly contract: ContractEntry;
  readonly status: "compared" | "added" | "removed" | "not-compared";
  readonly base?: Graph;
  readonly head?: Graph;
}

interface PastContract {
  readonly contract: ContractEntry;
  readonly artifact?: Artifact;
}

/** The contracts that were written with an artifact file. One with other subgraphs is from another run. */
async function writtenWith(file: string, { subgraphs }: Artifact): Promise<PastContract[]> {
  const found = await contractsBeside(file);
  return found.filter(({ artifact }) => JSON.stringify(artifact.subgraphs) === JSON.stringify(subgraphs));
}

async function pastContracts({ base, about }: Graphs, reference: string): Promise<PastContract[]> {
  if (!base) return [];
  if (about.kind === "artifact") return writtenWith(reference, base.artifact);
  return base.contracts.map((contract) => ({ contract }));
}

function notCompared({ name, declaredAt }: ContractEntry, [cause]: readonly Diagnostic[]): Diagnostic {
  return problem(
    "CONTRACT_NOT_COMPARED",
    `Contract ${name} is not compared, as the base cannot be cut. ${cause?.message}`,
    {
      severity: "warning",
      locations: declaredAt ? [declaredAt] : [],
    },
  );
}

/** Cuts every contract from both graphs. `reference` is the base as the user named it. */
export async function pairContracts(graphs: Graphs, reference: string): Promise<Outcome<ContractPair[]>> {
  const { base, head, about, project } = graphs;
  const served = head.artifact.contract;
  if (served) {
    const isGone = project.contracts?.every(({ name }) => name !== served.name);
    return succeed(isGone ? [{ contract: served, status: "removed" }] : []);
  }
  const past = await pastContracts(graphs, reference);
  // With --subgraph there is no config, and the base's contracts go on as they are.
  const present = project.contracts ?? past.map(({ contract }) => contract);
  const cut = cutContracts(head.artifact, present, () => head.index);
  if (!cut.ok) return cut;

  const diagnostics = [...cut.diagnostics];
  const pairs = present.map((contract, position): ContractPair => {
    const now = cutOf(head, cut.value[position] ?? head.artifact);
    const known = past.find((each) => each.contract.name === contract.name);
    if (!base) return { contract, status: "not-compared", head: now };
    if (!known && about.kind === "commit") return { contract, status: "added", head: now };
    const filter = known?.contract ?? contract;
    const isSame = base.artifact.digest === head.artifact.digest && isSameFilter(filter, contract);
    const ready = known?.artifact ?? (isSame ? now.artifact : undefined);
    const old = ready ? succeed(ready) : applyContract(base.artifact, filter, () => base.index);
    if (old.ok) return { contract, status: "compared", base: cutOf(base, old.value), head: now };
    diagnostics.push(notCompared(contract, old.diagnostics));
    return { contract, status: "not-compared", head: now };
  });
  const removed = past.filter(({ contract }) => !present.some(({ name }) => name === contract.name));
  return succeed([...pairs, ...removed.map(({ contract }) => ({ contract, status: "removed" }) as const)], diagnostics);
}
