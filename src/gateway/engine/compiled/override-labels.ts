/** By label: whether it is on, or for what percentage of requests. */
export type OverrideLabels = ReadonlyMap<string, boolean | number>;

/** The labels that are on for one request. One that is neither configured nor `percent(n)` is off. */
export function drawLabels(labels: readonly string[], configured: OverrideLabels): readonly string[] {
  return labels.filter((label) => {
    const setting = configured.get(label) ?? Number(/^percent\((.+)\)$/.exec(label)?.[1] ?? 0);
    return typeof setting === "boolean" ? setting : Math.random() * 100 < setting;
  });
}
