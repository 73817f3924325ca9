import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import type { SentPosition } from "../service/types.js";

/** `finish` ends the device's track. It waits its turn, so that it cannot overtake the track's positions. */
export type Entry =
  { type: "position"; device: string; fix: SentPosition } | { type: "finish"; device: string };

interface Queued {
  key: number;
  entry: Entry;
}

/** What this browser has recorded and the service has not yet acknowledged, oldest first. */
export interface Outbox {
  /** Never fails: what the database refuses waits in memory. */
  add(entry: Entry): Promise<void>;
  list(limit?: number): Promise<Queued[]>;
  remove(keys: number[]): Promise<void>;
}

interface Schema extends DBSchema {
  outbox: { key: number; value: Entry };
}

const VERSION = 1;

export function createOutbox(onProblem: (error: unknown) => void): Outbox {
  let opened: Promise<IDBPDatabase<Schema> | undefined> | undefined;
  /** Their keys are negative, to tell them from the database's. */
  let inMemory: Queued[] = [];
  let memoryKey = 0;

  async function connect() {
    try {
      const database: IDBPDatabase<Schema> = await openDB<Schema>("tracklogger", VERSION, {
        upgrade: (created) => created.createObjectStore("outbox", { autoIncrement: true }),
        // A newer page in another tab wants to migrate.
        blocking() {
          database.close();
          opened = undefined;
        },
        terminated() {
          opened = undefined;
        },
      });
      return database;
    } catch {
      return undefined;
    }
  }

  function database() {
    opened ??= connect();
    return opened;
  }

  return {
    async add(entry) {
      try {
        const open = await database();
        if (!open) throw new Error("Its database cannot be opened.");
        // Once one entry is in memory the next follow it there, which keeps their order.
        if (!inMemory.length) return void (await open.add("outbox", entry));
      } catch (error) {
        if (!memoryKey) onProblem(error);
      }
      inMemory.push({ key: --memoryKey, entry });
    },
    async list(limit) {
      const store = (await database())?.transaction("outbox").store;
      const [keys = [], entries = []] = await Promise.all([
        store?.getAllKeys(null, limit),
        store?.getAll(null, limit),
      ]);
      return [...keys.map((key, index) => ({ key, entry: entries[index]! })), ...inMemory].slice(0, limit);
    },
    async remove(keys) {
      inMemory = inMemory.filter(({ key }) => !keys.includes(key));
      const stored = keys.filter((key) => key > 0);
      const transaction = stored.length ? (await database())?.transaction("outbox", "readwrite") : undefined;
      if (transaction)
        await Promise.all([...stored.map((key) => transaction.store.delete(key)), transaction.done]);
    },
  };
}
