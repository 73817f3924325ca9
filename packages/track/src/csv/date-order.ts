import { quote, TrackError } from "../error.js";
import type { Sink } from "../read/sink.js";
import { dateOrderOf, mayStartWithYear } from "./dates.js";
import type { Columns } from "./layout.js";
import type { DateOrder } from "./options.js";
import type { Row } from "./rows.js";

/** More than a day of one row a second. */
const MAX_HELD_ROWS = 100_000;
/** About 64 MB, counting a cell as its characters and 16 more. */
const MAX_HELD_SIZE = 64e6;

/** Passes rows on with the order of their dates, holding them from a date like 01/02/2024 until one shows the order. */
export function createDateOrderGate(
  { date, time }: Columns,
  known: DateOrder | undefined,
  sink: Sink,
  onRow: (row: Row, order: DateOrder) => void,
): { add(row: Row): void; end(): void } {
  const indexes = [date?.index, time?.index].filter((index) => index !== undefined);
  let order = known;
  let held: Row[] = [];
  let heldSize = 0;
  let doubtful = "";

  function refuse(): never {
    const { line } = held[0]!;
    throw new TrackError(
      "ambiguous",
      `Line ${line}: the date ${quote(doubtful)} could have the day or the month first.`,
      { line, remedies: [{ option: "csv.dateOrder", values: ["day-first", "month-first"] }] },
    );
  }

  function learnFrom({ cells }: Row): void {
    // Beside a date, a time such as 18.02.26 is no date.
    const cell = indexes.map((index) => cells[index]).find(Boolean) ?? "";
    const shown = dateOrderOf(cell);
    if (shown === "either") doubtful ||= cell;
    else order = shown;
    if (order && mayStartWithYear(cell)) {
      const reason = `The date ${quote(cell)} is read with its year last.`;
      sink.warnOnce("guessed-date-order", reason, { option: "csv.dateOrder", values: [order, "year-first"] });
    }
  }

  return {
    add(row) {
      if (!order) learnFrom(row);
      if (!order && doubtful) {
        for (const cell of row.cells) heldSize += cell.length + 16;
        if (held.push(row) > MAX_HELD_ROWS || heldSize > MAX_HELD_SIZE) refuse();
        return;
      }
      if (held.length > 0) {
        for (const earlier of held) onRow(earlier, order!);
        held = [];
      }
      onRow(row, order ?? "day-first");
    },
    end() {
      if (held.length > 0) refuse();
    },
  };
}
