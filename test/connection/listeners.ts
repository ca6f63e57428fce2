import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { onTestFinished } from "vitest";

/** A server on loopback for the current test. Returns its port. */
export async function listen(serve: (socket: Socket) => void) {
  const sockets: Socket[] = [];
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    sockets.push(socket.on("error", () => {}));
    serve(socket);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return (server.address() as AddressInfo).port;
}

/** The URL again, through a proxy that drops the connection or falls silent once the client sends `trigger`. */
export async function brokenHalfway(url: string, trigger: RegExp, fault: "drop" | "stall") {
  const proxied = new URL(url);
  const { hostname, port } = proxied;
  const proxyPort = await listen((client) => {
    const server = connect(Number(port), hostname).on("error", () => {});
    let isBroken = false;
    server.pipe(client);
    client.on("close", () => server.destroy());
    client.on("data", (data) => {
      // SQL Server's text is UTF-16.
      isBroken ||= trigger.test(data.toString("latin1").replaceAll("\0", ""));
      if (!isBroken) server.write(data);
      else if (fault === "drop") client.destroy();
    });
  });
  proxied.host = `127.0.0.1:${proxyPort}`;
  return proxied.href;
}
