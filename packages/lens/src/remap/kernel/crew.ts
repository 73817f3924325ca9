import { host, type KernelMemory, nodeThreads } from "../platform.js";
import { WORKER_SOURCE } from "./binary.generated.js";
import type { Board } from "./board.js";

export type WorkerMessage = { module: object; memory: KernelMemory } | { board: Int32Array };

interface Thread {
  postMessage(message: WorkerMessage): void;
  terminate(): unknown;
}

export function canUseThreads(): boolean {
  if (typeof SharedArrayBuffer !== "function") return false;
  return nodeThreads() !== undefined || (host().Worker !== undefined && host().crossOriginIsolated !== false);
}

/** The workers on one kernel memory. Nothing waits for them to start: they join a call when they are ready. */
export class Crew {
  /** Set once a worker has died. A band that it had taken is never finished. */
  hasFailed = false;
  private readonly threads: Thread[] = [];
  private readonly start: WorkerMessage;

  constructor(module: object, memory: KernelMemory) {
    this.start = { module, memory };
  }

  send(board: Board, workers: number): void {
    try {
      while (this.threads.length < workers) {
        const thread = startThread(() => {
          this.hasFailed = true;
        });
        this.threads.push(thread);
        thread.postMessage(this.start);
      }
      for (const thread of this.threads.slice(0, workers)) thread.postMessage({ board: board.words });
    } catch {
      // Node's permission model and a page's content security policy can forbid workers.
      this.hasFailed = true;
    }
  }

  dismiss(): void {
    for (const thread of this.threads.splice(0)) thread.terminate();
  }
}

function startThread(onFailure: () => void): Thread {
  const threads = nodeThreads();
  if (threads) {
    // The caller's flags and NODE_OPTIONS would run its loaders and preloads in every worker.
    const worker = new threads.Worker(WORKER_SOURCE, { eval: true, execArgv: [], env: {} });
    worker.on("error", onFailure).on("exit", onFailure).unref();
    return worker;
  }
  const url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  try {
    return Object.assign(new (host().Worker!)(url), { onerror: onFailure });
  } finally {
    URL.revokeObjectURL(url);
  }
}
