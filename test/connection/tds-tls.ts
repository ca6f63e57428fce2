import { readFileSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { Duplex } from "node:stream";
import { TLSSocket } from "node:tls";
import { loginReply, packetsOf, preloginReply } from "../support/mssql/tds-replies.js";
import { messageReader, messageTypes } from "../support/mssql/tds-requests.js";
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

/** Answers each login with a redirect, as Azure's gateway does, and returns its port. */
export function redirecting(host: string, port: number) {
  const short = (value: number) => Buffer.of(value & 0xff, value >> 8);
  const sized = (...parts: Buffer[]) => Buffer.concat([short(Buffer.concat(parts).length), ...parts]);
  const [environmentChange, routing, tcp] = [0xe3, 20, 0].map((byte) => Buffer.of(byte));
  const address = sized(tcp!, short(port), short(host.length), Buffer.from(host, "utf16le"));
  const redirect = Buffer.concat([environmentChange!, sized(routing!, address, sized())]);
  return listen((client) => {
    const receive = messageReader((type) => {
      const login = Buffer.concat([redirect, loginReply("shop", "16.0.1000.6")]);
      client.write(packetsOf(type === messageTypes.prelogin ? preloginReply("16.0.1000.6") : login));
    });
    client.on("data", receive);
  });
}
