import { choose, isOn, present, readPem, simplify, type Setting } from "./connection-string.js";

const tlsModes = {
  disable: ["disabled", "none", "false", "0"],
  allow: [],
  prefer: ["preferred"],
  require: [
    "required",
    "trust",
    "no-verify",
    "skip-verify",
    "accept_invalid_certs",
    "rejectUnauthorized:false",
  ],
  "verify-ca": [],
  "verify-full": ["verify_identity", "strict", "true", "1", "rejectUnauthorized:true"],
};

export type TlsMode = keyof typeof tlsModes;

export interface CertificateOptions {
  ca?: string;
  cert?: string;
  key?: string;
  passphrase?: string;
}

export interface Tls {
  readonly mode: TlsMode | undefined;
  readonly files: CertificateOptions;
}

/** The mode by its own keyword, or else by the switches of Prisma, the Node drivers and JDBC. */
function statedMode(setting: Setting): string | undefined {
  const mode = setting("sslmode");
  if (simplify(mode ?? "") !== "disable" && setting("sslaccept") === "strict") return "verify-full";
  const stated = mode ?? setting("sslaccept") ?? setting("ssl", "tls");
  if (stated !== undefined) return stated;
  if (isOn(setting("verifyservercertificate"))) return "verify-ca";
  return isOn(setting("requiressl")) || isOn(setting("usessl", "encrypt")) ? "require" : setting("usessl");
}

export function readTls(setting: Setting, folder: string, defaultMode?: string): Tls {
  const stated = statedMode(setting) ?? defaultMode;
  const mode = stated === undefined ? undefined : choose("The TLS mode", stated, tlsModes);
  if (mode === "disable") return { mode, files: {} };
  const key = setting("sslkey");
  const cert = setting("sslcert", "sslcertificate");
  // Without a key, sslcert is what Prisma means by it: the server's certificate.
  const ca =
    setting("sslrootcert", "sslca", "rootcertificate", "cacertificatefile", "serversslcert") ??
    (key === undefined ? cert : undefined);
  const files = present({
    ca: ca === "system" ? undefined : readPem(folder, ca),
    cert: key === undefined ? undefined : readPem(folder, cert),
    key: readPem(folder, key),
    passphrase: setting("sslpassword"),
  });
  // A certificate is a request for TLS, and a CA one to check the server against it.
  if (mode === "verify-full" || ca === "system") return { mode: "verify-full", files };
  if (mode === "verify-ca" || ca !== undefined) return { mode: "verify-ca", files };
  return { mode: key === undefined ? mode : "require", files };
}

export function isLocal(host: string): boolean {
  return /^(localhost$|127\.[\d.]+$|::1$|\/)/i.test(host);
}

/** A driver cannot try both ways, so `prefer` means TLS except on this machine, and no mode means none. */
export function usesTls({ mode }: Tls, host: string): boolean {
  if (mode === "prefer") return !isLocal(host);
  return mode !== undefined && mode !== "disable" && mode !== "allow";
}

/** Anyone can get a public certificate, so without a CA of one's own the host name is checked too. */
export function checksOf({ mode, files }: Tls): { chain: boolean; name: boolean } {
  const chain = mode === "verify-ca" || mode === "verify-full";
  return { chain, name: mode === "verify-full" || (chain && files.ca === undefined) };
}
