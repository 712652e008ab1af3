import { Kind } from "graphql";
import type { AdaptSettings } from "../config/adapt.js";
import { builtInScalars, memberCoordinate } from "../nodes.js";
import { isRootName } from "../sdl/roots.js";
import { ownerName, parentCoordinate } from "../sdl/schema-index.js";
import { type Report, type Spot, wholeBlock } from "./report.js";
import type { Service } from "./service.js";

const FEDERATION_NAME = /^(_Any|_Entity|_Service|_FieldSet)$|^(link|join|federation|core)__/;

const isReserved = (type: string) => isRootName(type) || builtInScalars.has(type) || FEDERATION_NAME.test(type);

function pascalCase(text: string): string {
  const joined = text.replace(/(?:^|[^A-Za-z0-9]+)([A-Za-z0-9]?)/g, (_all, first: string) => first.toUpperCase());
  return /^[A-Z]/.test(joined) ? joined : `Service${joined}`;
}

/** What the graph calls each element of a service. */
export class Names {
  readonly #service: Service;
  readonly #settings: AdaptSettings;
  readonly #report: Report;
  readonly #renames = new Map<string, { readonly name: string; readonly spot: Spot }>();

  constructor(service: Service, settings: AdaptSettings, report: Report) {
    this.#service = service;
    this.#settings = settings;
    this.#report = report;
    for (const [written, name] of Object.entries(settings.rename ?? {})) this.#rename(written, name);
    for (const [coordinate, rename] of [...this.#renames]) {
      for (const each of service.implementationsOf(coordinate))
        if (!this.#renames.has(each)) this.#renames.set(each, rename);
    }
  }

  #rename(written: string, name: string): void {
    const spot = { path: ["rename", written], isKey: true, subject: "A rename" };
    const coordinate = this.#service.coordinateFor(written);
    const node = this.#service.elements.get(coordinate);
    const root = this.#service.roots.get(coordinate);
    const refuse = (why: string, help: string) =>
      this.#report.add("ADAPT_RENAME_INVALID", spot, `cannot call ${written} ${name}: ${why}`, help);
    const isTaken =
      node?.kind === Kind.ENUM_VALUE_DEFINITION
        ? /^(true|false|null)$/.test(name)
        : this.#service.types.has(coordinate) && isReserved(name);
    if (!node) this.#report.unknown(spot, written, "which the service lacks", this.#service.neighboursOf(coordinate));
    else if (root === name && !this.#settings.namespace) return;
    else if (root && !this.#settings.namespace)
      refuse(`its fields join the graph's ${root}`, "Rename its fields, or set a namespace.");
    else if (isTaken && !(builtInScalars.has(name) && node.kind === Kind.SCALAR_TYPE_DEFINITION))
      refuse("the name is reserved", "Choose another name.");
    else this.#renames.set(coordinate, { name, spot });
  }

  /** The last name in a coordinate, as the graph has it. */
  of(coordinate: string): string {
    const { prefix = "", namespace } = this.#settings;
    const own = this.#service.elements.get(coordinate)?.name.value ?? coordinate.replace(/^.*[.(]|:\)$/g, "");
    const renamed = this.#renames.get(coordinate)?.name;
    if (renamed || !this.#service.elements.has(coordinate)) return renamed ?? own;
    if (own !== coordinate) {
      const isRootField = !coordinate.endsWith(")") && this.#service.roots.has(ownerName(coordinate));
      return isRootField ? prefix + own : own;
    }
    const root = this.#service.roots.get(own);
    if (root) return namespace ? (prefix || pascalCase(namespace)) + root : root;
    return isReserved(prefix + own) ? pascalCase(this.#report.subgraph) + own : prefix + own;
  }

  /** A whole coordinate, as the graph has it. */
  coordinateOf(coordinate: string): string {
    const parent = parentCoordinate(coordinate);
    return parent ? memberCoordinate(this.coordinateOf(parent), this.of(coordinate)) : this.of(coordinate);
  }

  /** The service's element among `coordinates` that has this name, or else that the graph calls so. */
  find(name: string, coordinates: readonly string[]): string | undefined {
    return (
      coordinates.find((each) => this.#service.elements.get(each)?.name.value === name) ??
      coordinates.find((each) => this.of(each) === name)
    );
  }

  /** Reports the names that the elements at `coordinates`, each after its parent, cannot have together. */
  check(coordinates: readonly string[]): void {
    const holders = new Map<string, string>();
    const present = new Set(coordinates);
    for (const coordinate of coordinates) {
      const name = this.of(coordinate);
      const spot = this.#renames.get(coordinate)?.spot;
      const slot = `${parentCoordinate(coordinate)} ${name}`;
      const holder = builtInScalars.has(name) && spot ? undefined : holders.get(slot);
      holders.set(slot, coordinate);
      if (holder) {
        const at = spot ?? this.#renames.get(holder)?.spot ?? wholeBlock;
        const help = "Rename or hide one of them.";
        this.#report.add("ADAPT_RENAME_INVALID", at, `gives both ${holder} and ${coordinate} the name ${name}`, help);
      }
      const declared = spot && this.#service.declarationsOf(coordinate).filter((each) => present.has(each));
      const differing = declared?.find((each) => this.of(each) !== name);
      if (spot && differing) {
        const predicate = `calls ${coordinate} ${name}, but its interface calls it ${this.of(differing)}`;
        const help = `Rename ${differing} to ${name}, which renames it in every type that implements the interface.`;
        this.#report.add("ADAPT_RENAME_INVALID", spot, predicate, help);
      }
      const isOrdinaryType = this.#service.types.has(coordinate) && !this.#service.roots.has(coordinate);
      if (isOrdinaryType && !spot && isReserved((this.#settings.prefix ?? "") + coordinate)) {
        const predicate = `calls the type ${coordinate} ${name}, because its own name is reserved in a supergraph`;
        const help = `To choose the name, add rename: { ${coordinate}: … }.`;
        this.#report.add("ADAPT_NAME_RESERVED", wholeBlock, predicate, help, "info");
      }
    }
  }
}
