import { codeOf, messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import type { Warning } from "../diagnostics/warning.js";
import type { Session } from "./catalog-reader.js";
import { Deadline, SilenceError } from "./deadline.js";
import type { Explanation } from "./explanation.js";
import { redact } from "./redact.js";

export function addressLabel(host: string, port: number): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

export interface ConnectOptions {
  readonly timeoutSeconds?: number;
  /** Where relative paths in the string start. */
  readonly cwd?: string;
  readonly signal?: AbortSignal;
}

/** What an engine makes of a connection string. */
export interface Endpoint {
  /** For messages: `PostgreSQL at db:5432`. */
  readonly label: string;
  /** The schemas that the string asks for. */
  readonly schemas?: readonly string[];
  readonly warnings: readonly Warning[];
  open(deadline: Deadline, warn: (warning: Warning) => void): Promise<Session>;
  explain(error: unknown): Explanation | undefined;
}

/** A session whose waits are bounded. Its queries fail with the driver's own errors, for `explain`. */
export interface Connection extends Session, Pick<Endpoint, "schemas" | "warnings"> {
  explain(error: unknown): TablewrightError;
}

export type Connect = (source: string, options?: ConnectOptions) => Promise<Connection>;

/** Drivers hang their options on their errors, so only the text and the code are passed on. */
function safeCopy(error: unknown, source: string): Error {
  const copy = new Error(redact(messageOf(error), source));
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  return Object.assign(copy, { stack: redact(stack, source), code: codeOf(error) });
}

const silence: Explanation = {
  problem: "timed out with no answer",
  hint: "Check the host, the port and any firewall in between. Raise --timeout if the server is only slow.",
};

const unknown: Explanation = {
  problem: "it failed",
  hint: "Check the connection string and the server's log. --verbose shows more.",
};

export async function openConnection(
  source: string,
  endpoint: Endpoint,
  { timeoutSeconds = Infinity, signal }: ConnectOptions,
): Promise<Connection> {
  function explain(action: string, error: unknown): TablewrightError {
    if (error instanceof TablewrightError) return error;
    const cause = safeCopy(error, source);
    const start = `Cannot ${action} ${redact(endpoint.label, source)}`;
    if (signal?.aborted) return new TablewrightError(`${start}: it was cancelled.`, { cause });
    const { problem, hint } = endpoint.explain(error) ?? (error instanceof SilenceError ? silence : unknown);
    const detail = cause.message.replace(/\s+/g, " ").replace(/\.? ?$/, "");
    return new TablewrightError(`${start}: ${problem}${detail && ` (${detail})`}.`, { hint, cause });
  }

  const deadline = new Deadline(timeoutSeconds, signal);
  const warnings = [...endpoint.warnings];
  const session = await deadline
    .limit(() => endpoint.open(deadline, (warning) => warnings.push(warning)))
    .catch((error: unknown) => {
      deadline.end(error);
      throw explain("connect to", error);
    });
  return {
    schemas: endpoint.schemas,
    warnings,
    explain: (error) => explain("read", error),
    query: (sql, parameters) => deadline.limitSilence(() => session.query(sql, parameters)),
    async close() {
      // The goodbye keeps the server's log clean. It is worth neither a long wait nor an error.
      const goodbye = session.close().catch(() => undefined);
      await deadline.limit(() => goodbye, 1).catch(() => undefined);
      deadline.end();
    },
  };
}
