export interface Progress {
  /** What is being done, such as "Tracking". */
  stage: string;
  done: number;
  total: number;
}

export interface Control {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

interface Terminal {
  isTTY?: boolean;
  write(text: string): unknown;
}

/** A log file gets a line this often; a terminal redraws one line. */
const LOG_INTERVAL_MS = 5000;

/** Prints each stage's count and the time it has left. */
export function createProgressPrinter(
  terminal: Terminal,
  now = () => performance.now(),
): (progress: Progress) => void {
  let current = { stage: "", startedAt: 0, doneAtStart: 0, printedAt: Number.NEGATIVE_INFINITY };
  return ({ stage, done, total }) => {
    if (stage !== current.stage) {
      current = { stage, startedAt: now(), doneAtStart: done, printedAt: Number.NEGATIVE_INFINITY };
    }
    const isLast = done === total;
    const counted = done - current.doneAtStart;
    if (!terminal.isTTY && !isLast && (counted === 0 || now() - current.printedAt < LOG_INTERVAL_MS)) return;
    current.printedAt = now();
    const leftMs = ((now() - current.startedAt) / counted) * (total - done);
    const count = total > 1 ? ` ${done}/${total}` : "";
    const line = `${stage}${count}${counted > 0 && !isLast ? `, ${describeRoughly(leftMs)} left` : ""}`;
    terminal.write(terminal.isTTY ? `\r${line}\x1b[K${isLast ? "\n" : ""}` : `${line}\n`);
  };
}

function describeRoughly(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  if (seconds < 90) return `${seconds} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Runs `work` on up to `width` items at a time, and yields the results in order. */
export async function* inOrder<Item, Result>(
  stage: string,
  items: readonly Item[],
  width: number,
  { signal, onProgress }: Control,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const running: Promise<Result>[] = [];
  try {
    for (let done = 0, started = 0; done < items.length; done++) {
      signal?.throwIfAborted();
      onProgress?.({ stage, done, total: items.length });
      while (started < items.length && running.length < width) {
        const result = work(items[started++]!);
        // A failure surfaces when its turn comes, not as an unhandled rejection before.
        result.catch(() => {});
        running.push(result);
      }
      yield await running.shift()!;
    }
    if (items.length > 0) onProgress?.({ stage, done: items.length, total: items.length });
  } finally {
    await Promise.allSettled(running);
  }
}

export async function collect<Result>(results: AsyncIterable<Result>): Promise<Result[]> {
  const all: Result[] = [];
  for await (const result of results) all.push(result);
  return all;
}
