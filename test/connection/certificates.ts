import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { scratchFolder } from "../support/scratch.js";
import { findProgram } from "../support/servers/process.js";

export const openssl = findProgram("openssl");
const certificates = scratchFolder();

/** Returns the path of the pair of files, without `.pem` or `.key`. */
function selfSigned(name: string, altName: string) {
  const path = join(certificates, name);
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2".split(" ");
  const subject = ["-subj", `/CN=${name}`, "-addext", `subjectAltName=${altName}`];
  const files = ["-keyout", `${path}.key`, "-out", `${path}.pem`];
  if (openssl) execFileSync(openssl, [...request, ...subject, ...files], { stdio: "ignore" });
  return path;
}

export const right = selfSigned("right", "IP:127.0.0.1");
export const misnamed = selfSigned("misnamed", "DNS:localhost");
export const gateway = selfSigned("gateway", "DNS:*.database.test");
export const worker = selfSigned("worker", "DNS:*.ring1.worker.database.test");
export const client = selfSigned("client", "DNS:client");
