/** How long the calling thread works before other tasks get a turn. */
const SLICE_MS = 12;

export interface Pacer {
  isDue(): boolean;
  /** Lets the event loop turn. */
  pause(): Promise<void>;
}

export function createPacer(): Pacer {
  let started = Date.now();
  return {
    isDue: () => Math.abs(Date.now() - started) >= SLICE_MS,
    async pause() {
      await nextTask();
      started = Date.now();
    },
  };
}

/** A timer comes last: browsers hold it back by 4 ms, and by a second in a hidden tab. */
function nextTask(): Promise<unknown> {
  return new Promise((resolve) => {
    if (typeof globalThis.setImmediate === "function") globalThis.setImmediate(resolve);
    else if (typeof MessageChannel === "function") {
      const { port1, port2 } = new MessageChannel();
      Object.assign(port1, { onmessage: () => resolve(port1.close()) });
      port2.postMessage(0);
    } else setTimeout(resolve, 0);
  });
}
