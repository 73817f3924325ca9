import { warnUnlessUnreachable } from "./connection.js";

/**
 * Wraps a load that is asked for more often than it is worth doing. One runs at a time, `pauseMs` after the one
 * before, and the last request is always followed by a run.
 */
export function createRefresher(load: () => Promise<void>, pauseMs = 0): () => void {
  let running = false;
  let wanted = false;
  async function run() {
    running = true;
    while (wanted) {
      wanted = false;
      await load().catch(warnUnlessUnreachable);
      await new Promise((resolve) => setTimeout(resolve, pauseMs));
    }
    running = false;
  }
  return () => {
    wanted = true;
    if (!running) void run();
  };
}
