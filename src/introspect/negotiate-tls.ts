import { isLocal, usesTls, type Tls } from "../connection/tls.js";
import { codeOf } from "../diagnostics/message-of.js";
import { warning, type Warning } from "../diagnostics/warning.js";
import type { Session } from "./catalog-reader.js";

interface Negotiation {
  readonly tls: Tls;
  /** The host, or the path of the socket. */
  readonly host: string;
  open(encrypted: boolean): Promise<Session>;
  /** Whether the attempt failed for being encrypted, or for not being. */
  wantsOtherWay(error: unknown): boolean;
  warn(warning: Warning): void;
}

function differs(encrypted: boolean): Warning {
  const message = encrypted
    ? "Connected with TLS, which the generated data source uses only when told. Add sslmode=require."
    : "Connected without TLS, which the server lacks. The generated data source needs sslmode=disable.";
  return warning("connection-tls-differs", "connection string", message);
}

/** `prefer`, which is the default, and `allow` may try both ways. Every other mode has one attempt. */
export async function negotiateTls({ tls, host, open, wantsOtherWay, warn }: Negotiation): Promise<Session> {
  const mode = tls.mode ?? "prefer";
  const inDataSource = usesTls(tls, host);
  if ((mode !== "prefer" && mode !== "allow") || host.startsWith("/")) return open(inDataSource);

  let encrypted = mode === "prefer";
  const session = await open(encrypted).catch((error: unknown) => {
    if (!wantsOtherWay(error)) throw error;
    encrypted = !encrypted;
    return open(encrypted).catch((second: unknown) => {
      // When both are turned down alike, the second refusal would wrongly put it down to TLS.
      throw codeOf(second) !== undefined && codeOf(second) === codeOf(error) ? error : second;
    });
  });
  const isHarmless = mode === "prefer" && isLocal(host);
  if (encrypted !== inDataSource && !isHarmless) warn(differs(encrypted));
  return session;
}
