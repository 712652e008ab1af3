// Pinned processes, and what Linux knows about them.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";

const running = new Set();
process.on("exit", () => {
  for (const child of running) child.kill("SIGKILL");
});

const statusOf = (pid, key) =>
  new RegExp(`^${key}:\\s*(\\S+)`, "m").exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1];

/** The first two cores that this process may use. */
export function chooseCores() {
  const [gateway, load] = statusOf("self", "Cpus_allowed_list")
    .split(",")
    .flatMap((range) => {
      const [first, last = first] = range.split("-").map(Number);
      return first === last ? [first] : [first, first + 1];
    });
  return { gateway, load };
}

export function pinSelf(core) {
  execFileSync("taskset", ["--all-tasks", "--cpu-list", "--pid", String(core), String(process.pid)]);
}

/** Starts a command on one core. It inherits no variable but PATH, so no API key or NODE_OPTIONS can reach it. */
export function startPinned(core, command, { env, cwd, stdio = ["ignore", "ignore", "inherit"] } = {}) {
  const variables = { PATH: process.env.PATH, NODE_ENV: "production", APOLLO_TELEMETRY_DISABLED: "1", ...env };
  const child = spawn("taskset", ["--cpu-list", String(core), ...command], { cwd, env: variables, stdio });
  running.add(child);
  return child.on("exit", () => running.delete(child));
}

/** SIGTERM comes first, because a process under --cpu-prof writes its profile only when it exits by itself. */
export async function stop(child) {
  if (!running.has(child)) return;
  const timer = setTimeout(() => child.kill("SIGKILL"), 15_000);
  child.kill("SIGTERM");
  await once(child, "exit");
  clearTimeout(timer);
}

export const stopAll = () => Promise.all([...running].map(stop));

/** The resident memory of a whole process, with all its threads. */
export const residentMegabytes = (pid) => (Number(statusOf(pid, "VmRSS")) * 1024) / 1e6;

/** Gives a function that tells the highest resident memory of a process since now. */
export function watchPeakMegabytes(pid) {
  writeFileSync(`/proc/${pid}/clear_refs`, "5");
  return () => (Number(statusOf(pid, "VmHWM")) * 1024) / 1e6;
}

/** Gives a function that tells for what share of the time since now the core was busy. */
export function watchCore(core) {
  function read() {
    const line = new RegExp(`^cpu${core} (.*)`, "m").exec(readFileSync("/proc/stat", "utf8"))[1];
    const ticks = line.split(" ").slice(0, 8).map(Number);
    return { all: ticks.reduce((sum, each) => sum + each), idle: ticks[3] + ticks[4] };
  }
  const start = read();
  return () => {
    const { all, idle } = read();
    return 1 - (idle - start.idle) / (all - start.all);
  };
}
