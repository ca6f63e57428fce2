import type { Socket } from "node:net";
import { Connection } from "tedious";
import type { ConnectionOptions } from "../../connection/mssql.js";
import type { Deadline } from "../deadline.js";

/** The longest delay that a timer takes. The driver has no way to turn its own limit on connecting off. */
const never = 2 ** 31 - 1;

/** A tedious connection that can be given up at any point, and that never drops the TLS it asked for. */
export class GuardedConnection extends Connection {
  readonly #deadline: Deadline;

  constructor(config: ConnectionOptions, deadline: Deadline) {
    // Just after our own, as it is all that ends a search for a named instance.
    const connectTimeout = Math.min(deadline.seconds * 1000 + 250, never);
    const limits = { connectTimeout, requestTimeout: 0, maxRetriesOnTransientErrors: 0 };
    super({ ...config, options: { ...config.options, ...limits, appName: "tablewright" } });
    this.#deadline = deadline;
  }

  override async connectOnPort(port: number, inParallel: boolean, signal: AbortSignal): Promise<Socket> {
    const either = AbortSignal.any([signal, this.#deadline.signal]);
    return this.#deadline.own(await super.connectOnPort(port, inParallel, either));
  }

  /** As in JDBC, a wildcard follows a redirect within its domain. Under `strict`, tedious would keep the first host. */
  override async performReRouting(): Promise<void> {
    const { options } = this.config;
    const server = this.routingData?.server;
    const domain = options.serverName?.match(/^\*(\..+)/)?.[1]?.toLowerCase();
    const follows = options.serverName === undefined || (domain && server?.toLowerCase().endsWith(domain));
    if (follows) options.serverName = server;
    return super.performReRouting();
  }

  /** When a server answers that it has no TLS, tedious goes on to send the password in the clear. */
  override async performTlsNegotiation(
    ...args: Parameters<Connection["performTlsNegotiation"]>
  ): Promise<void> {
    const [{ encryptionString }] = args;
    if (this.config.options.encrypt === true && encryptionString !== "ON" && encryptionString !== "REQ") {
      throw new Error("no encryption on offer");
    }
    return super.performTlsNegotiation(...args);
  }
}
