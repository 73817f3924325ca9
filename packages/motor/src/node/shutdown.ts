/** Ctrl-Z is among them: a suspended program cannot stop its motor. Node ignores the names that a system lacks. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGTSTP", "SIGBREAK"] as const;

export interface ShutdownSignal {
  readonly signal: AbortSignal;
  /** Lets the system's signals end the process again. */
  close(): void;
}

/**
 * Turns Ctrl-C, Ctrl-Z, a kill and a closed terminal into an abort, so that the motor stops before the process ends.
 * Until `close`, none of them ends the process by itself. The reason is an `AbortError` that names the signal.
 */
export function createShutdownSignal(): ShutdownSignal {
  const controller = new AbortController();
  const onSignal = (name: string) => controller.abort(new DOMException(`Stopped by ${name}.`, "AbortError"));
  for (const name of SIGNALS) process.on(name, onSignal);
  return {
    signal: controller.signal,
    close() {
      for (const name of SIGNALS) process.off(name, onSignal);
    },
  };
}
