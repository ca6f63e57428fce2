import { expect } from "vitest";
import type { Engine } from "../../src/catalog/catalog.js";

/** Stands for a certificate, in the files `ca.pem`, `client.pem` and `client.key`. */
export const pem = (name: string) => `-----BEGIN ${name}-----`;

const odd = "p@ss #%/;=}? w:";
const encoded = encodeURIComponent(odd);
const login = { user: "ann", password: "secret" };

const pg = { host: "db", port: 5432, ...login, database: "shop", ssl: false };
const pgUrl = "postgres://ann:secret@db/shop";
const unchecked = { rejectUnauthorized: false };
const anyName = { rejectUnauthorized: true, ca: pem("CA"), checkServerIdentity: expect.any(Function) };

const postgres: [string, object][] = [
  [pgUrl, pg],
  ["postgresql://ann:secret@db:6543/shop", { ...pg, port: 6543 }],
  ["postgresql+psycopg2://ann:secret@db/shop", pg],
  [`  "${pgUrl}"\n`, pg],
  [`export DATABASE_URL='${pgUrl}'`, pg],
  [`“${pgUrl}”`, pg],
  [`psql '${pgUrl}'`, pg],
  [`postgres://ann:${encoded}@db/shop`, { ...pg, password: odd }],
  [`postgres://ann:${odd}@db/shop`, { ...pg, password: odd }],
  ["postgres://ann:%C3%A9%25@db/shop", { ...pg, password: "é%" }],
  ["postgres://ann:12/34@db:5432/shop", { ...pg, password: "12/34" }],
  ["postgres://ann@azure:secret@db/shop", { ...pg, user: "ann@azure" }],
  ["postgres://db/shop?user=ann@azure&password=a+b@c=", { ...pg, user: "ann@azure", password: "a+b@c=" }],
  ["postgres://ann:secret@db/my%20shop%2F1", { ...pg, database: "my shop/1" }],
  ["postgres://ann:secret@db/shop?port=6543", { ...pg, port: 6543 }],
  ["postgres://ann:secret@[::1]:6543/shop", { ...pg, host: "::1", port: 6543 }],
  ["postgres://ann:secret@%2Frun%2Fpg/shop?sslmode=require", { ...pg, host: "/run/pg" }],
  ["postgres://ann:secret@localhost:6543/shop?host=/run/pg", { ...pg, host: "/run/pg", port: 6543 }],
  ["postgres://ann:secret@/shop?host=/opt/pg@16", { ...pg, host: "/opt/pg@16" }],
  ["postgres://ann:secret@db:5432,standby:5433/shop", pg],
  ["postgres://", { host: "localhost", port: 5432, ssl: false }],
  ["jdbc:postgresql://db/shop?user=ann&password=secret", pg],
  ["host=db dbname=shop user=ann password=secret", pg],
  ["host = ::1 port=6543 dbname=shop user=ann password=secret", { ...pg, host: "::1", port: 6543 }],
  ["host=db dbname=shop user=ann password='a b\\'c\\\\;'", { ...pg, password: "a b'c\\;" }],
  [
    "host=other hostaddr=10.0.0.1 dbname=shop user=ann password=a;b",
    { ...pg, host: "10.0.0.1", password: "a;b" },
  ],
  ["Host=db;Database=shop;Username=ann;Password=secret", pg],
  ["Server=db; Port=5432; Database=shop; User Id=ann; Password='a;''b';", { ...pg, password: "a;'b" }],
  ["Host=db:6543;Database=shop;Username=ann;Password={a}b==", { ...pg, port: 6543, password: "{a}b==" }],
  ["Driver={PostgreSQL Unicode};Server=db;Database=shop;Uid=ann;Pwd=secret", pg],
  ["postgres:Server=db;Database=shop;User Id=ann;Password=secret", pg],
  ["pgsql:host=db;dbname=shop;user=ann;password=secret", pg],
  [`${pgUrl}?schema=public&connection_limit=5`, pg],
  [`${pgUrl}?schema=My%20Sales`, { ...pg, options: '-c search_path="My\\ Sales"' }],
  [`${pgUrl}?options=-c+jit%3Doff&currentSchema=a,b`, { ...pg, options: "-c jit=off -c search_path=a,b" }],
  [`${pgUrl}?sslmode=disable&sslrootcert=missing.pem`, pg],
  [`${pgUrl}?sslmode=allow`, pg],
  [`${pgUrl}?sslmode=prefer`, { ...pg, ssl: unchecked }],
  ["postgres://ann:secret@localhost/shop?sslmode=prefer", { ...pg, host: "localhost" }],
  [`${pgUrl}?sslmode=require`, { ...pg, ssl: unchecked }],
  [`${pgUrl}?ssl=true&sslmode=require`, { ...pg, ssl: unchecked }],
  [`${pgUrl}?sslmode=no-verify`, { ...pg, ssl: unchecked }],
  [`${pgUrl}?channel_binding=require`, { ...pg, ssl: unchecked, enableChannelBinding: true }],
  [`${pgUrl}?ssl=true`, { ...pg, ssl: { rejectUnauthorized: true } }],
  [`${pgUrl}?ssl`, { ...pg, ssl: { rejectUnauthorized: true } }],
  [`${pgUrl}?sslmode=verify-ca`, { ...pg, ssl: { rejectUnauthorized: true } }],
  [`${pgUrl}?sslrootcert=system`, { ...pg, ssl: { rejectUnauthorized: true } }],
  [`${pgUrl}?sslmode=require&sslrootcert=ca.pem`, { ...pg, ssl: anyName }],
  [`${pgUrl}?sslmode=verify-ca&sslrootcert=ca.pem`, { ...pg, ssl: anyName }],
  [
    `${pgUrl}?sslmode=require&sslaccept=strict&sslcert=ca.pem`,
    { ...pg, ssl: { rejectUnauthorized: true, ca: pem("CA") } },
  ],
  [
    `${pgUrl}?sslcert=client.pem&sslkey=client.key`,
    { ...pg, ssl: { ...unchecked, cert: pem("CERT"), key: pem("KEY") } },
  ],
  [
    "Host=db;Database=shop;Username=ann;Password=secret;SSL Mode=VerifyFull;Root Certificate=ca.pem",
    { ...pg, ssl: { rejectUnauthorized: true, ca: pem("CA") } },
  ],
];

const my = { host: "db", port: 3306, ...login, database: "shop" };
const myUrl = "mysql://ann:secret@db/shop";
const checks = (chain: boolean, name: boolean) => ({ rejectUnauthorized: chain, verifyIdentity: name });

const mysql: [string, object][] = [
  [myUrl, my],
  ["mariadb://ann:secret@db:3307/shop", { ...my, port: 3307 }],
  [`mysql://ann:${encoded}@db/shop`, { ...my, password: odd }],
  [`mysql://ann:${odd}@db/shop`, { ...my, password: odd }],
  ["mysql://ann:secret@[fe80::1]/shop", { ...my, host: "fe80::1" }],
  [`${myUrl}?socket=(/run/my.sock)`, { ...my, socketPath: "/run/my.sock" }],
  ["mysql://ann:secret@%2Frun%2Fmy.sock/shop", { ...my, host: "localhost", socketPath: "/run/my.sock" }],
  ["jdbc:mysql://db/shop?user=ann&password=secret&useSSL=false&serverTimezone=UTC", my],
  ["Server=db;Port=3307;Database=shop;Uid=ann;Pwd=secret;", { ...my, port: 3307 }],
  ["Server=db;Database=shop;Uid=ann;Pwd=secret;", my],
  [
    'Data Source=db;Initial Catalog=shop;User ID=ann;Password="a;""b";SslMode=None',
    { ...my, password: 'a;"b' },
  ],
  ["mysql:host=db;dbname=shop;user=ann;password=secret", my],
  [`${myUrl}?allowPublicKeyRetrieval=true`, { ...my, allowPublicKeyRetrieval: true }],
  [`${myUrl}?allowPublicKeyRetrieval=false`, my],
  [`${myUrl}?server-public-key-path=ca.pem`, { ...my, serverPublicKey: pem("CA") }],
  [`${myUrl}?ssl-mode=PREFERRED`, { ...my, ssl: checks(false, false) }],
  [`${myUrl}?ssl-mode=REQUIRED`, { ...my, ssl: checks(false, false) }],
  [`${myUrl}?useSSL=true&requireSSL=true`, { ...my, ssl: checks(false, false) }],
  [`${myUrl}?ssl={"rejectUnauthorized":false}`, { ...my, ssl: checks(false, false) }],
  [`${myUrl}?ssl={"rejectUnauthorized":true}`, { ...my, ssl: checks(true, true) }],
  [`${myUrl}?sslaccept=strict`, { ...my, ssl: checks(true, true) }],
  [`${myUrl}?ssl-ca=ca.pem`, { ...my, ssl: { ...checks(true, false), ca: pem("CA") } }],
  [
    `${myUrl}?sslMode=VERIFY_IDENTITY&ssl_ca=ca.pem`,
    { ...my, ssl: { ...checks(true, true), ca: pem("CA") } },
  ],
];

const sqlLogin = (password: string) => ({ type: "default", options: { userName: "ann", password } });
const ms = (options: object = {}, rest: object = {}) => ({
  server: "db",
  authentication: sqlLogin("secret"),
  options: {
    ...("instanceName" in options ? {} : { port: 1433 }),
    database: "shop",
    encrypt: true,
    trustServerCertificate: false,
    ...options,
  },
  ...rest,
});
const as = (type: string, options: object) => ms({}, { authentication: { type, options } });
const shop = "Initial Catalog=shop;User ID=ann;Password=secret";
const entra = "Server=db;Database=shop;Authentication=Active Directory";
const ntlm = as("ntlm", { domain: "CORP", userName: "ann", password: "secret" });

const mssql: [string, object][] = [
  ["mssql://ann:secret@db/shop", ms()],
  [`mssql://ann:${encoded}@db:1444/shop`, ms({ port: 1444 }, { authentication: sqlLogin(odd) })],
  [`mssql://ann:${odd}@db/shop?encrypt=false`, ms({ encrypt: false }, { authentication: sqlLogin(odd) })],
  ["mssql://ann:secret@db\\EXPRESS/shop", ms({ instanceName: "EXPRESS" })],
  ["mssql://ann:secret@db/EXPRESS/shop", ms({ instanceName: "EXPRESS" })],
  ["sqlserver://ann:secret@db/EXPRESS?database=shop", ms({ instanceName: "EXPRESS" })],
  [
    "sqlserver://db;database=shop;user=ann;password={a@b;}}c}",
    ms({}, { authentication: sqlLogin("a@b;}c") }),
  ],
  ["sqlserver://db;database=shop;user=ann;password=secret;encrypt=DANGER_PLAINTEXT", ms({ encrypt: false })],
  ["jdbc:sqlserver://db\\EXPRESS:1444;databaseName=shop;user=ann;password=secret", ms({ port: 1444 })],
  [
    "jdbc:sqlserver://;serverName=db;portNumber=1444;databaseName=shop;user=ann;password=secret",
    ms({ port: 1444 }),
  ],
  [
    "jdbc:jtds:sqlserver://db/shop;instance=EXPRESS;user=ann;password=secret",
    ms({ instanceName: "EXPRESS" }),
  ],
  [`Data Source=db;${shop}`, ms()],
  [`Server=tcp:db, 1444;${shop};Persist Security Info=False`, ms({ port: 1444 })],
  [`Server=db\\EXPRESS;${shop}`, ms({ instanceName: "EXPRESS" })],
  [`Server=db\\\\EXPRESS;${shop}`, ms({ instanceName: "EXPRESS" })],
  [`Server=db\\EXPRESS,1444;${shop}`, ms({ port: 1444 })],
  [`Server=.\\EXPRESS;${shop}`, ms({ instanceName: "EXPRESS" }, { server: "localhost" })],
  [
    `Server=10.0.0.1;${shop};TrustServerCertificate=true`,
    ms({ trustServerCertificate: true, serverName: "localhost" }, { server: "10.0.0.1" }),
  ],
  [`Server=(local);${shop}`, ms({}, { server: "localhost" })],
  [`Server=::1,1444;${shop}`, ms({ port: 1444 }, { server: "::1" })],
  [`Server=old;Data Source=other;Server=db;${shop}`, ms()],
  ["Driver={ODBC Driver 18 for SQL Server};Server=db;Database=shop;UID=ann;PWD={secret}", ms()],
  [`Server=db;${shop};Encrypt=Optional`, ms({ encrypt: false })],
  [`Server=db;${shop};Trust Server Certificate=yes`, ms({ trustServerCertificate: true })],
  [`Server=db;${shop};Encrypt=Strict;TrustServerCertificate=True`, ms({ encrypt: "strict" })],
  [
    `Server=db;${shop};ServerCertificate=ca.pem;HostNameInCertificate=real`,
    ms({ cryptoCredentialsDetails: { ca: pem("CA") }, serverName: "real" }),
  ],
  [
    `Server=db;${shop};ApplicationIntent=ReadOnly;MultiSubnetFailover=True`,
    ms({ readOnlyIntent: true, multiSubnetFailover: true }),
  ],
  ["Server=db;Database=shop;Integrated Security=SSPI;User Id=CORP\\ann;Password=secret", ntlm],
  ["mssql://CORP%5Cann:secret@db/shop", ntlm],
  ["jdbc:sqlserver://db;database=shop;authenticationScheme=NTLM;domain=CORP;user=ann;password=secret", ntlm],
  [`${entra} Default`, as("azure-active-directory-default", {})],
  [`${entra} Managed Identity;User Id=app`, as("azure-active-directory-msi-vm", { clientId: "app" })],
  [
    `${entra} Password;User Id=ann@corp;Password=secret;Client Id=app`,
    as("azure-active-directory-password", {
      userName: "ann@corp",
      password: "secret",
      clientId: "app",
      tenantId: "organizations",
    }),
  ],
  [
    `${entra} Service Principal;User Id=app;Password=secret;Tenant Id=corp`,
    as("azure-active-directory-service-principal-secret", {
      clientId: "app",
      clientSecret: "secret",
      tenantId: "corp",
    }),
  ],
  [
    "sqlserver://db;database=shop;accessToken=e.y.J",
    as("azure-active-directory-access-token", { token: "e.y.J" }),
  ],
];

const files: [string, string][] = [
  ["app.db", "app.db"],
  ["'app.db' ", "app.db"],
  ["sqlite:app.db", "app.db"],
  ["sqlite:100%25 a=b.db", "100%25 a=b.db"],
  ["sqlite://data/my%20app.db", "data/my app.db"],
  ["sqlite:///data/app.db", "/data/app.db"],
  ["sqlite:///app.db", "./app.db"],
  ["sqlite:///C:/data/app.db", "C:/data/app.db"],
  ["jdbc:sqlite:C:\\data\\app.db", "C:\\data\\app.db"],
  ["file:./dev.db?connection_limit=1", "./dev.db"],
  ["file:///data/my%20app.db?mode=ro", "/data/my app.db"],
  ["Data Source=C:\\data\\app.db;Version=3;", "C:\\data\\app.db"],
  ['Filename="a;b.db";Mode=ReadOnly', "a;b.db"],
];

/** Connection strings as people have them, with the options that each must give its driver. */
export const strings: Record<Engine, [string, object][]> = {
  postgres,
  mysql,
  mssql,
  sqlite: files.map(([text, filename]) => [text, { filename }]),
};
