import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout } from "node:timers/promises";

export interface Server {
  url: string;
  /** The folder that holds its data and its Unix socket. */
  folder: string;
  /** Stops the process and keeps its data, so that `resume` brings it back on the same port. */
  pause(): Promise<void>;
  resume(): Promise<void>;
  stop(): Promise<void>;
}

/** Looks on the PATH, and where Debian keeps server programs. */
export function findProgram(...names: string[]) {
  const versions = existsSync("/usr/lib/postgresql") ? readdirSync("/usr/lib/postgresql") : [];
  const folders = [
    ...(process.env.PATH ?? "").split(delimiter),
    "/usr/sbin",
    ...versions.reverse().map((version) => `/usr/lib/postgresql/${version}/bin`),
  ];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Database servers refuse to run as root, so root runs them as `nobody`. */
export function serverUser(): { uid?: number; gid?: number } {
  if (process.getuid?.() !== 0) return {};
  const id = (flag: string) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

export function giveToServer(path: string) {
  const { uid, gid } = serverUser();
  if (uid !== undefined && gid !== undefined) chownSync(path, uid, gid);
}

export function serverFolder(name: string) {
  const folder = mkdtempSync(join(tmpdir(), `tablewright-${name}-`));
  giveToServer(folder);
  return folder;
}

export function runAsServer(program: string, args: string[], folder: string, user = serverUser()) {
  const result = spawnSync(program, args, { ...user, cwd: folder, encoding: "utf8" });
  if (result.status !== 0) throw new Error(`${program} failed: ${result.error ?? result.stderr}`);
}

interface Launch {
  program: string;
  args: string[];
  folder: string;
  url: string;
  stopSignal: NodeJS.Signals;
  /** Rejects until the server takes logins. */
  ping(): Promise<unknown>;
  user?: { uid?: number; gid?: number };
}

export async function launch({
  program,
  args,
  folder,
  url,
  stopSignal,
  ping,
  user,
}: Launch): Promise<Server> {
  let pause = async () => {};
  async function resume() {
    const child = spawn(program, args, {
      ...(user ?? serverUser()),
      cwd: folder,
      stdio: ["ignore", "ignore", "pipe"],
    });
    let log = "";
    child.stderr.on("data", (data) => (log = (log + data).slice(-4000)));
    const exited = once(child, "exit");
    pause = async () => {
      child.kill(stopSignal);
      await exited;
    };
    for (let attempt = 0; ; attempt++) {
      try {
        await ping();
        return;
      } catch (error) {
        if (child.exitCode !== null || attempt > 1200) {
          await pause();
          throw new Error(`${program} did not start:\n${log}`, { cause: error });
        }
        await setTimeout(100);
      }
    }
  }
  await resume();
  return {
    url,
    folder,
    resume,
    pause: () => pause(),
    async stop() {
      await pause();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
