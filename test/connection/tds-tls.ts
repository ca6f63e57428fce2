import { readFileSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { Duplex } from "node:stream";
import { TLSSocket } from "node:tls";
import { packetsOf, preloginReply } from "../support/mssql/tds-replies.js";
import { messageReader } from "../support/mssql/tds-requests.js";
import { listen } from "./listeners.js";

/** TDS 7 agrees on TLS in a first exchange, and then carries the handshake, but not what follows, in its packets. */
function afterPrelogin(client: Socket, isSecure: () => boolean) {
  const transport = new Duplex({
    read() {},
    write(chunk, _, done) {
      client.write(isSecure() ? chunk : packetsOf(chunk), done);
    },
  });
  const encryptionOn = Buffer.concat([preloginReply("16.0.1000.6").subarray(0, -1), Buffer.of(1)]);
  let isFirst = true;
  const receive = messageReader((_, payload) => {
    if (isFirst) client.write(packetsOf(encryptionOn));
    else transport.push(payload);
    isFirst = false;
  });
  // A TLS record of application data starts with 23, which is no type of TDS packet.
  let hasData = false;
  client.on("data", (data) => {
    hasData ||= data[0] === 23;
    if (hasData) transport.push(data);
    else receive(data);
  });
  return transport;
}

/** Puts TLS in front of the stand-in for SQL Server, and returns the new port. */
export function withTls(port: number, certificate: string, encrypt: "true" | "strict") {
  const [cert, key] = [".pem", ".key"].map((extension) => readFileSync(certificate + extension));
  return listen((client) => {
    let isSecure = false;
    const transport = encrypt === "strict" ? client : afterPrelogin(client, () => isSecure);
    const secure = new TLSSocket(transport as Socket, { isServer: true, cert, key }).on("error", () => {});
    const server = connect(port, "127.0.0.1").on("error", () => {});
    secure.once("data", () => (isSecure = true));
    secure.pipe(server).pipe(secure);
    client.on("close", () => server.destroy());
  });
}
