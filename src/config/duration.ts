import { z } from "zod";

const millisecondsPer: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** Node's timers hold a little under 25 days, and fire at once when given more. */
const MAX_DAYS = 24;
const PART = /(\d+(?:\.\d+)?) ?(ms|s|m|h|d) ?/g;

/** `500ms`, `30s`, `1.5m` or `1h30m`, as whole milliseconds. Give it a default with `.prefault("30s")`. */
export const duration = z
  .string("must be a duration, such as 30s")
  .meta({ title: "duration" })
  .transform((written, context) => {
    const reject = (message: string, help = "Write a number and a unit (ms, s, m, h or d), such as 500ms or 30s.") => {
      context.addIssue({ code: "custom", message, params: { help } });
      return z.NEVER;
    };
    const text = written.trim();
    if (text === "0") return 0;
    if (/^\d+(\.\d+)?$/.test(text)) return reject("needs a unit");
    if (text === "" || text.length > 64 || text.replace(PART, "") !== "") return reject("is not a duration");

    let total = 0;
    for (const [, amount, unit = ""] of text.matchAll(PART)) total += Number(amount) * (millisecondsPer[unit] ?? 0);
    if (total > MAX_DAYS * 86_400_000) return reject("is too long", `The longest duration is ${MAX_DAYS}d.`);
    if (total > 0 && total < 1) return reject("is too short", "The shortest duration above zero is 1ms.");
    return Math.round(total);
  });

/** A duration for a timeout or an interval, where zero makes no sense. */
export const positiveDuration = duration.refine((milliseconds) => milliseconds > 0, "must be longer than zero");
