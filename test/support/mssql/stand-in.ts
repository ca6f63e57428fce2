import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { messageOf } from "../../../src/diagnostics/message-of.js";
import { loadScript } from "./ddl/load-script.js";
import { defineFunctions, runQuery } from "./run-query.js";
import { SysCatalog } from "./sys-catalog.js";
import { productVersions, type Release } from "./sys-views.js";
import {
  done,
  doneStatus,
  errorReply,
  loginReply,
  packetsOf,
  preloginReply,
  resultReply,
} from "./tds-replies.js";
import {
  asksForEncryption,
  messageReader,
  messageTypes,
  readBatch,
  readCall,
  readLogin,
  type Login,
} from "./tds-requests.js";

export interface StandInOptions {
  /** 2022 unless given. */
  release?: Release;
  userName?: string;
  password?: string;
  database?: string;
  /** Null is a default schema that does not exist. */
  defaultSchema?: string | null;
  /** False for a login without `VIEW DEFINITION`, which sees null for every definition. */
  viewDefinition?: boolean;
  /** SQLite statements on the `sys` tables, for states that DDL does not reach. */
  adjust?: string;
}

const hideDefinitions = `
  UPDATE sys.default_constraints SET definition = NULL;
  UPDATE sys.check_constraints SET definition = NULL;
  UPDATE sys.computed_columns SET definition = NULL;
  UPDATE sys.indexes SET filter_definition = NULL`;

/**
 * Speaks enough TDS on loopback for tedious to log in and to select from the catalog that the script gives.
 * It holds no rows of the user's tables.
 */
export async function startStandIn(script: string, options: StandInOptions = {}) {
  const { release = 2022, userName = "reader", password = "throwaway-secret", database = "shop" } = options;
  const version = productVersions[release];
  const sys = new SysCatalog(release);
  defineFunctions(sys, database, options.defaultSchema === undefined ? "dbo" : options.defaultSchema);
  loadScript(sys, script);
  if (options.viewDefinition === false) sys.sqlite.exec(hideDefinitions);
  sys.sqlite.exec(options.adjust ?? "");

  const logins: Login[] = [];
  const queries: string[] = [];

  function refusalOf(login: Login) {
    const failed: [number, string] = [18456, `Login failed for user '${login.userName}'.`];
    if (login.userName !== userName || login.password !== password) return errorReply(failed);
    if (login.database === "" || login.database.toLowerCase() === database.toLowerCase()) return undefined;
    const cause = `Cannot open database "${login.database}" requested by the login. The login failed.`;
    return errorReply([4060, cause], failed);
  }

  function answer(read: () => string) {
    try {
      const sql = read();
      queries.push(sql);
      const result = runQuery(sys, sql);
      return result ? resultReply(result) : done(doneStatus.final);
    } catch (error) {
      return errorReply([50000, messageOf(error)]);
    }
  }

  function serve(socket: Socket) {
    const send = (message: Buffer) => void socket.write(packetsOf(message));
    let [askedForEncryption, isLoggedIn] = [false, false];
    const receive = messageReader((type, payload) => {
      if (type === messageTypes.prelogin) {
        askedForEncryption = asksForEncryption(payload);
        send(preloginReply(version));
      } else if (type === messageTypes.login) {
        const login = readLogin(payload, askedForEncryption);
        logins.push(login);
        const refusal = refusalOf(login);
        isLoggedIn = refusal === undefined;
        send(refusal ?? loginReply(database, version));
      } else if (!isLoggedIn) socket.destroy();
      else if (type === messageTypes.attention) send(done(doneStatus.attention));
      else send(answer(() => (type === messageTypes.batch ? readBatch(payload) : readCall(payload))));
    });
    socket.on("error", () => socket.destroy());
    socket.on("data", (chunk) => {
      try {
        receive(chunk);
      } catch {
        // As a server does with bytes that are not its protocol.
        socket.destroy();
      }
    });
  }

  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, serve).on("connection", (socket) => sockets.add(socket));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  const [user, secret, path] = [userName, password, database].map(encodeURIComponent);

  return {
    url: `mssql://${user}:${secret}@127.0.0.1:${port}/${path}?encrypt=false`,
    port,
    /** Every login and every statement received, refused or not. */
    logins,
    queries,
    exec: async (sql: string) => loadScript(sys, sql),
    async drop() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), "close");
      sys.sqlite.close();
    },
  };
}
