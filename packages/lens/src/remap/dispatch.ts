import { type Job, threadsFor } from "./job.js";
import { canUseThreads } from "./kernel/crew.js";
import { createEngine, type Engine, KernelFailure } from "./kernel/engine.js";
import { renderWithKernel } from "./kernel/pipeline.js";
import { renderReference } from "./reference.js";
import { releaseResultMemory } from "./result-memory.js";

/** After this long without a call, the workers end and the kernel's memory is let go. */
const IDLE_MS = 10_000;

/** By whether the memory is shared. Undefined stands for an engine that this host cannot run. */
const engines = new Map<boolean, Engine | undefined>();
let queue: Promise<unknown> | undefined;
let idleTimer: ReturnType<typeof setTimeout> | undefined;

/** Renders a job the fastest way that works here. Jobs take turns, since they share the kernel's memory. */
export function dispatch(job: Job): Promise<void> {
  const { signal } = job;
  if (signal?.aborted) return Promise.reject(signal.reason);
  return new Promise((resolve, reject) => {
    const leaveQueue = () => reject(signal?.reason);
    signal?.addEventListener("abort", leaveQueue);
    queue = Promise.resolve(queue).then(async () => {
      signal?.removeEventListener("abort", leaveQueue);
      if (signal?.aborted) return leaveQueue();
      clearTimeout(idleTimer);
      const rendering = render(job);
      await rendering.catch(() => undefined);
      idleTimer = setTimeout(release, IDLE_MS);
      idleTimer.unref?.();
      rendering.then(resolve, reject);
    });
  });
}

async function render(job: Job): Promise<void> {
  if (threadsFor(job) > 1 && canUseThreads() && (await tryKernel(job, true))) return;
  if (await tryKernel(job, false)) return;
  await renderReference(job);
}

async function tryKernel(job: Job, isShared: boolean): Promise<boolean> {
  if (!engines.has(isShared)) engines.set(isShared, await createEngine(isShared));
  const engine = engines.get(isShared);
  if (!engine) return false;
  try {
    await renderWithKernel(job, engine);
    return true;
  } catch (error) {
    if (error instanceof KernelFailure) return false;
    throw error;
  } finally {
    if (engine.crew?.hasFailed) {
      engine.crew.dismiss();
      engines.set(isShared, undefined);
    }
  }
}

function release(): void {
  for (const engine of engines.values()) engine?.crew?.dismiss();
  engines.clear();
  releaseResultMemory();
}
