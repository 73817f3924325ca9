import { RECEIVER } from "../conventions.js";
import { describeFailure } from "../failure.js";
import { type Position, storePositions } from "../store/positions.js";
import type { Store } from "../store/store.js";
import type { Alerts } from "./alerts.js";

interface Batch {
  device: string;
  positions: readonly Position[];
}

/** Stores positions with the alerts that they raise. `onProblem` hears why a write failed, and null when one works. */
export function createWriter(store: Store, alerts: Alerts, onProblem: (problem: string | null) => void) {
  const waiting: (Batch & { resolve(added: number): void; reject(error: unknown): void })[] = [];

  /** All or none. Returns how many of each batch were new. */
  function write(batches: readonly Batch[]): number[] {
    try {
      const added = new Set<Position>();
      store.transaction(() => {
        for (const device of new Set(batches.map((batch) => batch.device))) {
          const positions = batches.flatMap((batch) => (batch.device === device ? batch.positions : []));
          const stored = storePositions(store, device, positions);
          for (const position of stored.added) added.add(position);
          // A receiver's fixes are tested as they come, logged or not.
          if (device !== RECEIVER) alerts.test(device, stored.news);
        }
      });
      if (added.size > 0) onProblem(null);
      return batches.map(({ positions }) => positions.filter((position) => added.has(position)).length);
    } catch (error) {
      for (const { device } of batches) alerts.forget(device);
      onProblem(describeFailure(error));
      throw error;
    }
  }

  function flush(): void {
    const group = waiting.splice(0);
    if (group.length === 0) return;
    try {
      for (const [index, added] of write(group).entries()) group[index]!.resolve(added);
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
  }

  return {
    write,
    flush,
    /**
     * Resolves to how many were new, once all are on disk. Requests that arrive together share one sync, which is
     * most of the cost.
     */
    record: (device: string, positions: readonly Position[]) =>
      new Promise<number>((resolve, reject) => {
        if (waiting.push({ device, positions, resolve, reject }) === 1) setImmediate(flush);
      }),
  };
}
