// The entry of a worker thread, in Node and in browsers. The build inlines it as text.

import { instantiate, type Kernel, nodeThreads } from "../platform.js";
import { Board } from "./board.js";
import type { WorkerMessage } from "./crew.js";

let kernel: Promise<Kernel> | undefined;

Object.assign(nodeThreads()?.parentPort ?? globalThis, {
  onmessage({ data }: { data: WorkerMessage }) {
    if ("module" in data) kernel = instantiate(data.module, data.memory);
    else kernel!.then((ready) => new Board(data.board).serve(ready)).catch(reportToCaller);
  },
});

/** A browser tells the caller of an uncaught error, but not of a rejected promise. */
function reportToCaller(error: unknown): void {
  setTimeout(() => {
    throw error;
  });
}
