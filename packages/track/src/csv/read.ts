import { quote, TrackError } from "../error.js";
import { asRecord } from "../fields.js";
import type { TrackPoint } from "../model.js";
import { type FormatReader, labelsFrom, type Sink } from "../read/sink.js";
import { createDateOrderGate } from "./date-order.js";
import { isLoggerTable, ownVersion } from "./dialects.js";
import { unguardFormula } from "./formulas.js";
import type { Role } from "./headers.js";
import { inferColumns } from "./infer.js";
import { absorbUnitsRow, type Layout, refuseRivalColumns } from "./layout.js";
import type { CsvOptions, DateOrder } from "./options.js";
import { createPointReader } from "./point-reader.js";
import { createRowSplitter, type Row } from "./rows.js";

const SUMMARY = /^((grand |sub)?totals?|sum|summe|gesamt|average|avg|mean|mittelwert|min|max):?$/i;
const COMMENT = /^(#|\/\/|```)/;

/** GPS Visualizer writes the first letter alone. */
function kindNamed(cell: string): "track" | "route" | "waypoint" | undefined {
  const name = cell.toLowerCase();
  return (["track", "route", "waypoint"] as const).find((kind) => name === kind || name === kind[0]);
}

function isListOfPlaces({ columns, sample }: Layout): boolean {
  const { name, time, date, trackId, trackLabel, segment } = columns;
  if (!name || (time ?? date ?? trackId ?? trackLabel ?? segment)) return false;
  const names = sample.map(({ cells }) => cells[name.index]).filter(Boolean);
  return new Set(names).size > sample.length / 2;
}

/** Such a row would put a point at 1° in place of 19.25°. */
function stopsInNumber(cells: string[], above: string[]): boolean {
  const [last, whole] = [cells.at(-1)!, above[cells.length - 1]!];
  // Spreadsheets drop trailing zeros, so one digit fewer shows nothing.
  return /^[+-]?\d/.test(whole) && last.length < whole.length - 1;
}

/** Reads a table of points. */
export function createCsvReader(sink: Sink, layout: Layout, options: CsvOptions): FormatReader {
  sink.noteLayoutVersion(ownVersion(layout.header));
  refuseRivalColumns(layout);
  absorbUnitsRow(layout);
  inferColumns(layout);

  const { columns, header, lastHeaderLine } = layout;
  const readPoint = createPointReader(layout, options, sink);
  const defaultKind = options.rowsAs ?? (isListOfPlaces(layout) ? "waypoint" : "track");
  const textIndexes = (["name", "description", "comment", "type", "symbol", "trackLabel"] as const).map(
    (role) => columns[role]?.index,
  );
  let currentLine: number | undefined;
  let openLine: { kind: string; id: string; label: string; segment: string } | undefined;
  let latitudeSum = 0;
  let pointCount = 0;
  sink.currentLine = () => currentLine;

  const cellOf = (cells: string[], role: Role) => (columns[role] && cells[columns[role].index]) ?? "";

  /** A row of totals can hold numbers that pass for a position, and a place can be called Total. */
  function isSummary(cells: string[]): boolean {
    const at = cells[0] ? 0 : cells.findIndex(Boolean);
    if (cells[at]!.length > 12 || !SUMMARY.test(cells[at]!)) return false;
    const latitude = Number(cellOf(cells, "latitude").replace(",", "."));
    return !textIndexes.includes(at) || (pointCount > 1 && Math.abs(latitude - latitudeSum) < 0.01);
  }

  function place(point: TrackPoint, cells: string[]): void {
    const kind = options.rowsAs ?? kindNamed(cellOf(cells, "kind")) ?? defaultKind;
    if (kind === "waypoint") {
      sink.addWaypoint(point);
      return;
    }
    const id = cellOf(cells, "trackId");
    const label = cellOf(cells, "trackLabel");
    const segment = cellOf(cells, "segment");
    // A spreadsheet often names a track in its first row alone.
    if (kind !== openLine?.kind || id !== openLine.id || (label !== "" && label !== openLine.label)) {
      const details = Object.entries(asRecord(cellOf(cells, "trackDetails")) ?? {});
      sink.beginLine(kind, labelsFrom([["name", unguardFormula(label)], ...details]));
      openLine = { kind, id, label, segment };
    } else if (segment !== openLine.segment) {
      sink.endSegment();
      openLine.segment = segment;
    }
    sink.addPoint(point);
  }

  function onDatedRow(row: Row, order: DateOrder): void {
    const { cells, line } = row;
    currentLine = line;
    if (header.length > 0 && cells.length > header.length && cells.slice(header.length).some(Boolean)) {
      sink.warn(
        "invalid-point",
        `Skipped a row of ${cells.length} cells under a header of ${header.length}. Quote cells that hold ${quote(layout.separator)}, as a decimal comma or in text.`,
      );
    } else if (isSummary(cells))
      sink.warn("invalid-point", `Skipped the summary row ${quote(cells.find(Boolean))}.`);
    else {
      const point = readPoint(row, order);
      if (!point) return;
      latitudeSum += point.latitude;
      pointCount++;
      place(point, cells);
    }
  }

  const gate = createDateOrderGate(columns, options.dateOrder ?? loggerDateOrder(layout), sink, onDatedRow);
  let above: string[] = [];

  function onRow(row: Row): void {
    const { cells, line } = row;
    if (line <= lastHeaderLine) return;
    // Files joined end to end repeat their header.
    if (cells[0] === header[0] && cells.every((cell, index) => cell === header[index])) return;
    if (cells.length === 1 && COMMENT.test(cells[0]!)) return;
    if (!row.lacksEnd || cells.length >= above.length) gate.add(row);
    else if (stopsInNumber(cells, above))
      sink.warn("damaged", "Skipped the last row, which is cut off.", line);
    else {
      sink.warn("damaged", "The last row lacks cells and a line break, so the file may be cut off.", line);
      gate.add(row);
    }
    above = cells;
  }

  const splitter = createRowSplitter(layout.separator, onRow, sink.limits.maxTextLength);
  return {
    write: splitter.write,
    end() {
      splitter.end();
      gate.end();
    },
  };
}

/** A date of six digits shows no order, so it needs a known layout or the option. */
function loggerDateOrder(layout: Layout): DateOrder | undefined {
  const { date } = layout.columns;
  const row = date && layout.sample.find(({ cells }) => /^\d{6}$/.test(cells[date.index] ?? ""));
  if (!row) return undefined;
  if (isLoggerTable(layout.header)) return "year-first";
  throw new TrackError(
    "ambiguous",
    `Line ${row.line}: the date ${quote(row.cells[date.index])} could have the year, day or month first.`,
    {
      line: row.line,
      remedies: [{ option: "csv.dateOrder", values: ["day-first", "month-first", "year-first"] }],
    },
  );
}
