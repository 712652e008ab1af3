import { once } from "node:events";
import { createServer } from "node:net";
import { portVariableOf } from "./shop.js";

const defaultPorts = { gateway: 4000, users: 4001, products: 4002, orders: 4003, reviews: 4004 };

/** Binds a server's port, or says why it cannot be had. */
async function hold(name, env) {
  const gatewayVariable = env.GRAPHWELD_PORT && !env.PORT ? "GRAPHWELD_PORT" : "PORT";
  const variable = name === "gateway" ? gatewayVariable : portVariableOf(name);
  const wanted = env[variable] || `${defaultPorts[name]}`;
  if (!/^\d+$/.test(wanted) || Number(wanted) > 65535) {
    return { problem: `${variable} must be a port from 0 to 65535, not ${JSON.stringify(wanted)}.` };
  }
  const server = createServer((socket) => socket.destroy()).listen(Number(wanted), "127.0.0.1");
  try {
    await once(server, "listening");
    return { name, server };
  } catch ({ code }) {
    const cause = code === "EADDRINUSE" ? "is taken" : `cannot be opened (${code})`;
    return { problem: `Port ${wanted}, for ${name}, ${cause}. Free it, or set ${variable} to another port.` };
  }
}

/** Every server's port, from the environment or by default, with 0 turned into a free one; or what is in the way. */
export async function choosePorts(env) {
  const attempts = await Promise.all(Object.keys(defaultPorts).map((name) => hold(name, env)));
  const held = attempts.filter(({ server }) => server);
  const ports = Object.fromEntries(held.map(({ name, server }) => [name, server.address().port]));
  await Promise.all(held.map(({ server }) => once(server.close(), "close")));
  return { ports, problems: attempts.flatMap(({ problem }) => problem ?? []) };
}
