/** By label: whether it is on, or for what percentage of requests. */
export type OverrideLabels = ReadonlyMap<string, boolean | number>;

/** The percentage of requests for which a label is on. One that is neither configured nor `percent(n)` is off. */
export function chanceOf(label: string, configured: OverrideLabels): number {
  const setting = configured.get(label) ?? Number(/^percent\((.+)\)$/.exec(label)?.[1] ?? 0);
  return setting === true ? 100 : Number(setting);
}

/** The labels that are on for one request. */
export function drawLabels(labels: readonly string[], configured: OverrideLabels): readonly string[] {
  return labels.filter((label) => Math.random() * 100 < chanceOf(label, configured));
}
