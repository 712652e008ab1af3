import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BLOG_QUERY, startBlog } from "../support/blog.js";
import { repositoryRoot } from "../support/cli.js";
import { deployFile, deployYaml } from "../support/container.js";
import { startGateway } from "../support/gateway.js";
import { scrape } from "../support/metrics.js";

/** Prometheus adds these to every series. */
const TARGET_LABELS = ["job", "instance"];
const FUNCTIONS = ["sum", "max", "count", "rate", "increase", "histogram_quantile", "label_values"];
const SELECTOR = /(\bgraphweld_\w+)(?:\{(.*?)\})?/g;

const captured = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, part]) => part);

function faultsOfSelector(name: string, matchers: string, samples) {
  const series = samples.filter((sample) => sample.name === name);
  if (series.length === 0) return [`no metric ${name}`];
  return [...matchers.matchAll(/(\w+)(?:=|!=|=~|!~)"(.*?)"/g)]
    .filter(([, label]) => !TARGET_LABELS.includes(label))
    .filter(([, label, value]) => !series.some(({ labels }) => labels[label]?.match(`^(${value})$`)))
    .map(([matcher]) => `no ${name} for ${matcher}`);
}

/** What a query, and the text that is filled from its result, name that the scrape lacks. */
function faultsOf({ expr, text = "" }, samples) {
  const selectors = [...expr.matchAll(SELECTOR)];
  const used = samples.filter(({ name }) => selectors.some((selector) => selector[1] === name));
  const labels = [...TARGET_LABELS, ...used.flatMap(({ labels }) => Object.keys(labels))];
  const groups = captured(expr, /by \((.*?)\)/g).map((list) => list.split(", "));
  const words = expr.replace(SELECTOR, "").replace(/by \(.*?\)|\[.*?\]/g, "");
  const shown = captured(text, /\{\{ ?(?:\$labels\.)?(\w+) ?\}\}/g);
  return [
    ...selectors.flatMap(([, name, matchers = ""]) => faultsOfSelector(name, matchers, samples)),
    ...captured(words, /([a-z]\w*)/g).flatMap((word) => ([...FUNCTIONS, "job"].includes(word) ? [] : `no ${word}`)),
    ...groups.flat().flatMap((label) => (labels.includes(label) ? [] : `no label ${label}`)),
    ...shown.flatMap((label) => ((groups[0] ?? labels).includes(label) ? [] : `no ${label} in the result`)),
  ];
}

it("has a dashboard, alerts and a manual that name only what a real scrape has", async () => {
  const { users, release } = await startBlog();
  const gateway = await startGateway({ artifact: release(1), args: ["--admin-port", "0", "--workers", "2"] });
  await gateway.query(BLOG_QUERY);
  users.hold();
  const leaving = new AbortController();
  gateway.post({ query: BLOG_QUERY }, { signal: leaving.signal }).catch(() => undefined);
  await expect.poll(() => users.received.length).toBe(2);
  leaving.abort();
  await expect.poll(async () => (await scrape(gateway)).sum("requests_total")).toBe(2);
  const { samples, text } = await scrape(gateway);

  const { panels, templating } = JSON.parse(readFileSync(deployFile("monitoring", "dashboard.json"), "utf8"));
  const { rules } = deployYaml("monitoring", "alerts.yaml").groups[0];
  const queries = [
    ...panels.flatMap(({ targets }) => targets).map(({ expr, legendFormat }) => ({ expr, text: legendFormat })),
    ...templating.list.filter(({ type }) => type === "query").map(({ query }) => ({ expr: query })),
    ...rules.map(({ expr, annotations }) => ({ expr, text: JSON.stringify(annotations) })),
  ];
  expect(queries.length).toBeGreaterThan(20);
  expect(queries.flatMap((query) => faultsOf(query, samples))).toEqual([]);

  const wrong = {
    expr: 'sum by (code) (rate(graphweld_requests_total{kind="qery"}[5m])) / graphweld_gone / requests',
    text: "{{ $labels.status }}",
  };
  expect(faultsOf(wrong, samples)).toEqual([
    'no graphweld_requests_total for kind="qery"',
    "no metric graphweld_gone",
    "no requests",
    "no label code",
    "no status in the result",
  ]);

  const manual = readFileSync(join(repositoryRoot, "docs/telemetry.md"), "utf8");
  expect(captured(manual, /^\| `(graphweld_\w+)`/gm).sort()).toEqual(captured(text, /^# TYPE (\w+)/gm).sort());
});
