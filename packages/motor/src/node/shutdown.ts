const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Turns Ctrl-C, a kill and a closed terminal into an abort, so that the motor stops before the process ends.
 * Until `close`, none of them ends the process by itself. The reason is an `AbortError` that names the signal.
 */
export function createShutdownSignal(): { signal: AbortSignal; close(): void } {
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
