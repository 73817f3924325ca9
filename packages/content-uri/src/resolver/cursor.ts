import type { Cursor, Row } from "./query.js";

/** Gives a provider's result the methods it lacks. `run` is called at once, so that a bad query throws at its call. */
export function createCursor(run: () => Iterable<Row> & Partial<Cursor>): Cursor {
  let unused: ReturnType<typeof run> | null = run();
  function take() {
    const result = unused ?? run();
    unused = null;
    return result;
  }
  return {
    [Symbol.iterator]: () => take()[Symbol.iterator](),
    toArray() {
      const rows = take();
      return rows.toArray?.() ?? Array.from(rows);
    },
    first() {
      const rows = take();
      if (rows.first) return rows.first();
      const [row = null] = rows;
      return row;
    },
    count() {
      const rows = take();
      if (rows.count) return rows.count();
      let count = 0;
      for (const _ of rows) count++;
      return count;
    },
  };
}
