export function pathOf(url = ""): string {
  const end = url.indexOf("?");
  return end === -1 ? url : url.slice(0, end);
}

export const isGraphqlPath = (path: string): boolean => path === "/graphql" || path === "/graphql/";
