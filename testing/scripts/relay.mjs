// A TCP relay on loopback that delays all data, so that a database on this machine seems to be on another.
import { once } from "node:events";
import { connect, createServer } from "node:net";

/** Returns the address with the relay in place of its host. Each answer is held back for the whole round trip. */
export async function startRelay(address, roundTripMs) {
  const url = new URL(address);
  const target = { host: url.hostname, port: Number(url.port || 5432), noDelay: true };
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect(target);
    near.pipe(far);
    far.on("data", (data) => setTimeout(() => near.write(data), roundTripMs));
    far.on("close", () => setTimeout(() => near.end(), roundTripMs));
    near.on("error", () => far.destroy());
    far.on("error", () => near.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  url.host = `127.0.0.1:${server.address().port}`;
  return { url: url.href, close: () => server.close() };
}
