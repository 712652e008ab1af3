import { expect } from "vitest";
import { adminOf } from "./admin.js";

function sampleOf(line: string) {
  const [, name, pairs = "", value] = /^(\w+)(?:\{(.*)\})? (\S+)$/.exec(line);
  const labels = Object.fromEntries([...pairs.matchAll(/(\w+)="([^"]*)"/g)].map(([, key, text]) => [key, text]));
  return { name, labels, value: Number(value), series: line.slice(0, line.lastIndexOf(" ")) };
}

/** Reads /metrics from a gateway's admin listener. */
export async function scrape(gateway) {
  const response = await fetch(`${(await adminOf(gateway)).origin}/metrics`);
  expect(response.status).toBe(200);
  expect(response.headers.get("content-type")).toBe("text/plain; version=0.0.4; charset=utf-8");
  const text = await response.text();
  const samples = text.match(/^[^#\n].*/gm).map(sampleOf);
  const matching = (name: string, wanted = {}) =>
    samples.filter(
      (sample) =>
        sample.name === `graphweld_${name}` && Object.keys(wanted).every((key) => sample.labels[key] === wanted[key]),
    );
  /** The sum of the series that have these labels, or undefined if there is none. */
  const sum = (name: string, wanted = {}) =>
    matching(name, wanted).reduce((total, { value }) => (total ?? 0) + value, undefined);
  return { text, samples, matching, sum };
}
