/** Prints rows of equal keys, with the first column to the left and the others to the right. */
export function printTable(title, rows) {
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(String))];
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]));
  console.log(`\n${title}\n${lines.map((line) => `  ${line.map(pad).join("  ")}`).join("\n")}`);
}

const percent = (share) => `${Math.round(share * 100)}%`;

/** The columns for one result of `loadInTurns`. */
export function loadColumns({ perSecond, runs, p99, megabytes, subgraphRequests, gatewayCore, loadCore }) {
  const rates = runs.map((run) => Math.round(run.perSecond));
  return {
    "requests/s": Math.round(perSecond),
    range: `${Math.min(...rates)} to ${Math.max(...rates)}`,
    p99: `${p99.toFixed(1)} ms`,
    RSS: `${Math.round(megabytes)} MB`,
    "subgraph requests": subgraphRequests,
    "gateway's core": percent(gatewayCore),
    "subgraphs' core": percent(loadCore),
  };
}
