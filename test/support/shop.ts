/** Variables that put every server of `npm start` on a free port. */
export const freeShopPorts = { PORT: "0", USERS_PORT: "0", PRODUCTS_PORT: "0", ORDERS_PORT: "0", REVIEWS_PORT: "0" };

/** Reads what `npm start` prints once it serves: each server's URL, and the request that it suggests. */
export function announcementIn(stdout: string) {
  const [, url, body] = stdout.match(/curl (\S+) .* -d '(.*)'/) ?? [];
  const urls = [...stdout.matchAll(/^ {2}(?!curl)\w+ +(http:\S+)$/gm)].map(([, address]) => address);
  return url && { url, body, urls };
}

export async function sendSuggestion({ url, body }) {
  const response = await fetch(url, { method: "POST", headers: { "content-type": "application/json" }, body });
  return response.json();
}
