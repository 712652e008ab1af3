/** Shorter values are no secrets, and would match ordinary words. */
const MIN_SECRET_LENGTH = 8;

/** Hides header values that a subgraph repeats in an error: whole, or the token after a scheme such as `Bearer`. */
export function withoutValues(text: string, values: Iterable<string>): string {
  return [...values]
    .flatMap((value) => [value, value.replace(/^\w+ +/, "")])
    .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
    .flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1)])
    .reduce((rest, secret) => rest.replaceAll(secret, "***"), text);
}
