import { useEffect, useState } from "preact/hooks";
import { messageOf } from "./notices.js";

interface Task<Result> {
  /** The last result stays while the next is on its way, so that live views do not flicker. */
  result?: Result;
  error?: string;
  pending: boolean;
}

/** Runs `load` whenever `inputs` change, and aborts the run before. */
export function useTask<Result>(
  load: (signal: AbortSignal) => Promise<Result>,
  inputs: unknown[],
): Task<Result> {
  const [task, setTask] = useState<Task<Result>>({ pending: true });
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    setTask(({ result }) => ({ result, pending: true }));
    load(signal).then(
      (result) => signal.aborted || setTask({ result, pending: false }),
      (error) => signal.aborted || setTask({ error: messageOf(error), pending: false }),
    );
    return () => controller.abort();
  }, inputs);
  return task;
}
