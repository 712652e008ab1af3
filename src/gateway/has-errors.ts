/** Whether a GraphQL response, given as JSON, has errors. */
export function hasErrors(body: string | Buffer): boolean {
  if (!body.includes('"errors"')) return false;
  try {
    return JSON.parse(body.toString()).errors !== undefined;
  } catch {
    return true;
  }
}
