import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { refuse } from "../diagnostics/problem.js";

export async function millisecondsOf(flag: string, text: string): Promise<Outcome<number>> {
  const parsed = (await import("../config/duration.js")).positiveDuration.safeParse(text);
  if (parsed.success) return succeed(parsed.data);
  return refuse("USAGE", `${flag} ${parsed.error.issues[0]?.message}.`, {
    help: "Write a number and a unit, such as 500ms, 60s or 5m.",
  });
}
