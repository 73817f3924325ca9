import type { Position } from "../store/positions.js";

const RETRY_MS = 2000;
const BATCH_POSITIONS = 1000;
/** More than a day at one a second. */
const MAX_WAITING = 100_000;

/** Holds the receivers' positions while they cannot be stored, since a receiver will not send them again. */
export function createBacklog(
  store: (positions: Position[]) => void,
  { retryDelayMs = RETRY_MS, max = MAX_WAITING } = {},
) {
  let waiting: Position[] = [];
  let timer: NodeJS.Timeout | undefined;

  function storeBatch(): boolean {
    try {
      store(waiting.slice(0, BATCH_POSITIONS));
    } catch {
      // `store` reports the cause.
      return false;
    }
    waiting.splice(0, BATCH_POSITIONS);
    return true;
  }

  function drain(): void {
    const isStored = storeBatch();
    timer = waiting.length > 0 ? setTimeout(drain, isStored ? 0 : retryDelayMs) : undefined;
  }

  return {
    add(position: Position): void {
      // A coarser record of the whole way serves better than a fine one of a part.
      if (waiting.length >= max)
        waiting = waiting.filter(({ startsSegment }, index) => startsSegment || index % 2 === 0);
      waiting.push(position);
      timer ??= setTimeout(drain, 0);
    },
    /** Stores what it can, and returns how many positions it could not. */
    close(): number {
      clearTimeout(timer);
      while (waiting.length > 0 && storeBatch());
      return waiting.length;
    },
  };
}
