/** Rejects when the work takes longer. The work itself cannot be stopped, and its late result is dropped. */
export async function within<Value>(timeoutMs: number, work: Value | Promise<Value>): Promise<Value> {
  if (work === undefined) return work;
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => reject(new Error(`It did not finish within ${timeoutMs} ms.`)), timeoutMs);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}
