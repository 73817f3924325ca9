import { offsetNamedIn, parseClockReading } from "./dates.js";
import type { Layout } from "./layout.js";

/** Rows whose values are looked at. */
const SAMPLE_ROWS = 20;

const isDateAndTime = (cell: string) =>
  /\d:\d\d/.test(cell) &&
  (["day-first", "month-first"] as const).some(
    (order) => !Number.isNaN(parseClockReading(cell, order).reading),
  );

/** Gives a role to a column whose header does not tell what its values do. */
export function inferColumns({ header, columns, sample }: Layout): void {
  const rows = sample.slice(0, SAMPLE_ROWS).filter(({ cells }) => cells.join() !== header.join());
  const allAre = (index: number, test: (cell: string) => boolean) => {
    const values = rows.map(({ cells }) => cells[index] ?? "").filter(Boolean);
    return values.length > 0 && values.every(test);
  };

  // GPS Visualizer's layout has it first.
  if (!columns.kind && columns.type?.index === 0 && allAre(0, (cell) => /^[WTR]$/.test(cell))) {
    columns.kind = columns.type;
    delete columns.type;
  }

  // In a list of places, such a column is more likely the day on which the record was made.
  if (header.length === 0 || (columns.time ?? columns.date ?? columns.name)) return;
  const used = new Set(Object.values(columns).map(({ index }) => index));
  const [index, rival] = [...header.keys()].filter((at) => !used.has(at) && allAre(at, isDateAndTime));
  if (index !== undefined && rival === undefined)
    columns.time = { index, rank: 0, units: [], isLocal: false, offsetMs: offsetNamedIn(header[index]!) };
}
