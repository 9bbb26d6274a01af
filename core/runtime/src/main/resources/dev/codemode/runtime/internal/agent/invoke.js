// What the tool `invoke` runs.

/** @typedef {{ server: string, tool: string, parameters: object }} Call */

/** @param {{ calls: Call[], parallel: boolean }} request */
export default async function ({ calls, parallel }) {
  /** @param {Call} call */
  const send = async ({ server, tool, parameters }) =>
    (server === "snippets" && !listServers().includes(server) ? snippets : tools[server])[tool](parameters);

  if (parallel) {
    return Promise.all(
      calls.map((call) => send(call).catch(({ code, message, data }) => ({ error: { code, message, data } }))),
    );
  }
  const values = [];
  for (const [index, call] of calls.entries()) {
    values.push(
      await send(call).catch((error) => {
        throw Object.assign(error, { message: `calls[${index}]: ${error.message}` });
      }),
    );
  }
  return values;
}
