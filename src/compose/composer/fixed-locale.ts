const english = new Intl.Collator("en");

/**
 * The composer sorts and upper-cases names in the machine's locale: Danish puts `Aardvark` last, and Turkish makes
 * `inventory` an invalid enum value. No option covers every use, so the two methods are swapped while it runs. It runs
 * synchronously, so no other code sees the swap.
 */
export function withFixedLocale<Result>(run: () => Result): Result {
  const { localeCompare, toLocaleUpperCase, toUpperCase } = String.prototype;
  String.prototype.localeCompare = function (this: string, other: string): number {
    return english.compare(this, other);
  };
  String.prototype.toLocaleUpperCase = toUpperCase;
  try {
    return run();
  } finally {
    Object.assign(String.prototype, { localeCompare, toLocaleUpperCase });
  }
}
