import type { Socket } from "node:net";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Deadline } from "../../src/introspect/deadline.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const forever = () => new Promise(() => {});

test.each([
  ["limit", true],
  ["limitSilence", false],
] as const)("while bytes keep arriving, %s gives up: %s", async (method, givesUp) => {
  const deadline = new Deadline(1);
  const socket = { bytesRead: 0, destroy: vi.fn() };
  deadline.own(socket as unknown as Socket);
  const outcome = deadline[method](forever).catch(String);
  for (let step = 0; step < 5; step++) {
    socket.bytesRead++;
    await vi.advanceTimersByTimeAsync(800);
  }
  expect(deadline.signal.aborted).toBe(givesUp);

  await vi.advanceTimersByTimeAsync(300);
  expect(await outcome).toBe("SilenceError: waited 1 s");
  expect(socket.destroy).toHaveBeenCalled();
  expect(vi.getTimerCount()).toBe(0);
});

test("starts no work once it is cancelled", async () => {
  const work = vi.fn(forever);
  await expect(new Deadline(1, AbortSignal.abort("stop")).limit(work)).rejects.toBe("stop");
  expect(work).not.toHaveBeenCalled();
});
