/** Aborts on the first Ctrl-C or SIGTERM, so that a run stops between two steps. A second one kills it. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => controller.abort());
  return controller.signal;
}

/** The exit status of a shell's job that Ctrl-C ended. */
export const interruptedStatus = 130;
