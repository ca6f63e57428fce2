import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../../diagnostics/message-of.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import { contentHash } from "../content-hash.js";
import { statsOf } from "./paths.js";
import { removeEmptyFolders, workFolderOf } from "./work-folder.js";

export interface FolderLock {
  /** False if this run was silent for so long that another took it for dead. */
  isHeld(): boolean;
  release(): void;
}

const heartbeatMs = 2_000;
const silenceMs = 60_000;
const patienceMs = 120_000;

const host = contentHash(hostname());
const ownClaims = new Set<string>();

/** A killed process that nobody has reaped, as is common in containers, still takes signals. */
function isZombie(pid: number): boolean {
  try {
    return /\) Z [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) === "ESRCH") return false;
  }
  return !isZombie(pid);
}

/** A process of another machine, or one whose number is in use again, shows its death only by its silence. */
function isAlive(work: string, claim: string): boolean {
  if (ownClaims.has(claim)) return true;
  const [, pid, claimHost] = claim.split(".");
  if (claimHost === host && (Number(pid) === process.pid || !isRunning(Number(pid)))) return false;
  return Date.now() - (statsOf(join(work, claim))?.mtimeMs ?? 0) < silenceMs;
}

/** Each run claims first and looks second, so of two at once at least one sees the other and withdraws. */
function tryClaim(work: string, claim: string): boolean {
  try {
    writeFileSync(join(work, claim), "");
  } catch (error) {
    // The last holder removed the empty folder just now.
    if (codeOf(error) === "ENOENT") return false;
    throw error;
  }
  const rivals = readdirSync(work).filter((name) => /^lock\.[1-9]\d*\./.test(name) && name !== claim);
  const isFree = !rivals.some((rival) => isAlive(work, rival));
  for (const name of isFree ? rivals : [claim]) rmSync(join(work, name), { force: true });
  return isFree;
}

function beat(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // Not claimed yet, or lost, which `isHeld` tells before anything is written.
  }
}

/** Waits for other runs on the folder to end. Releasing removes the folders made for the lock, if still empty. */
export async function lockFolder(folder: string, signal?: AbortSignal): Promise<FolderLock> {
  const work = workFolderOf(folder);
  const claim = `lock.${process.pid}.${host}.${randomBytes(6).toString("hex")}`;
  const claimPath = join(work, claim);
  const heartbeat = setInterval(beat, heartbeatMs, claimPath).unref();
  let existing = folder;

  function release(): void {
    clearInterval(heartbeat);
    ownClaims.delete(claim);
    try {
      rmSync(claimPath, { force: true });
    } catch {
      // The next run removes a claim that nobody holds.
    }
    removeEmptyFolders(work, existing);
  }

  ownClaims.add(claim);
  try {
    for (const deadline = Date.now() + patienceMs; Date.now() < deadline;) {
      signal?.throwIfAborted();
      const created = mkdirSync(work, { recursive: true });
      const parent = created === undefined ? folder : dirname(resolve(created.replace(/^\\\\\?\\/, "")));
      if (parent.length < existing.length) existing = parent;
      if (tryClaim(work, claim)) return { isHeld: () => existsSync(claimPath), release };
      await sleep(20 + Math.random() * 80);
    }
    throw new TablewrightError(`Another run of Tablewright is still writing to ${folder}.`, {
      hint: "Wait for it to end, or stop it, and run again.",
    });
  } catch (error) {
    release();
    throw error;
  }
}
