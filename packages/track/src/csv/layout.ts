import { quote, TrackError } from "../error.js";
import { offsetNamedIn } from "./dates.js";
import { type Header, type Role, readHeader, unitsIn } from "./headers.js";
import { isWktShape, parseCoordinate, splitPosition } from "./numbers.js";
import type { CsvColumn, CsvOptions } from "./options.js";
import { createRowSplitter, type Row } from "./rows.js";
import { isUnit } from "./units.js";

export interface Column extends Omit<Header, "role"> {
  index: number;
}

export type Columns = Partial<Record<Role, Column>>;

/** How a table is laid out, as its first rows show. */
export interface Layout {
  separator: string;
  /** Empty in a table without a header. */
  header: string[];
  /** The row over the header, which may give units. */
  overHeader: string[];
  columns: Columns;
  /** Data starts after this line. */
  lastHeaderLine: number;
  /** The first data rows. */
  sample: Row[];
}

const SEPARATORS = [",", ";", "\t", "|", " "];
/** Rows that may stand above the header. */
const MAX_TITLE_ROWS = 200;

function firstRows(head: string, separator: string): Row[] {
  const rows: Row[] = [];
  createRowSplitter(separator, (row) => rows.push(row)).write(`${head}\n`);
  return rows;
}

const hasPosition = (columns: Columns) =>
  Boolean((columns.latitude && columns.longitude) || columns.position);

function matchColumns(header: string[], chosen: CsvOptions["columns"] = {}): Columns {
  const columns: Columns = {};
  const taken = new Map<number, Role>();
  for (const [role, where] of Object.entries(chosen)) {
    const index =
      typeof where === "number"
        ? where
        : header.findIndex((cell) => cell.toLowerCase() === where.trim().toLowerCase());
    if (index < 0) return {};
    if (taken.has(index))
      throw new TrackError(
        "invalid-argument",
        `csv.columns gives one column for ${taken.get(index)} and ${role}.`,
      );
    taken.set(index, role as Role);
  }
  header.forEach((text, index) => {
    const found = taken.has(index) ? undefined : readHeader(text);
    if (found && found.rank < (columns[found.role]?.rank ?? Number.POSITIVE_INFINITY))
      columns[found.role] = { ...found, index };
  });
  for (const [index, role] of taken) {
    const text = header[index] ?? "";
    const units = readHeader(text)?.units ?? unitsIn(/[([]([^)\]]*)/.exec(text)?.[1] ?? "");
    columns[role] = { index, rank: -1, units, isLocal: false, offsetMs: offsetNamedIn(text) };
  }
  if (columns.latitude && columns.longitude) delete columns.position;
  return columns;
}

/** The latitude and longitude cells of a row. */
export function positionCells(cells: string[], { position, latitude, longitude }: Columns): [string, string] {
  if (position) return splitPosition(cells[position.index] ?? "");
  return [cells[latitude!.index] ?? "", cells[longitude!.index] ?? ""];
}

function holdsPosition({ cells }: Row, columns: Columns): boolean {
  const [latitude, longitude] = positionCells(cells, columns);
  return (
    isWktShape(latitude) || !Number.isNaN(parseCoordinate(latitude, "NS") + parseCoordinate(longitude, "EW"))
  );
}

function* candidates(head: string, separator: string, options: CsvOptions): Generator<Layout> {
  const rows = firstRows(head, separator);
  const layoutAfter = (at: number, header: string[], columns: Columns) => ({
    separator,
    header,
    overHeader: rows[at - 1]?.cells ?? [],
    columns,
    lastHeaderLine: rows[at]?.line ?? 0,
    sample: rows.slice(at + 1),
  });
  const { latitude, longitude } = options.columns ?? {};
  if (typeof latitude === "number" && typeof longitude === "number") {
    const position = matchColumns([], { latitude, longitude });
    const first = rows.findIndex((row) => holdsPosition(row, position));
    if (first < 0) return;
    // What stands above the first position is a header, unless it is a title too short to name the position.
    const above = rows[first - 1]?.cells ?? [];
    const header = above.length > Math.max(latitude, longitude) ? above : [];
    const columns = matchColumns(header, options.columns);
    if (hasPosition(columns)) yield layoutAfter(first - 1, header, columns);
    return;
  }
  for (const [at, row] of rows.slice(0, MAX_TITLE_ROWS).entries()) {
    const columns = matchColumns(row.cells, options.columns);
    if (hasPosition(columns)) yield layoutAfter(at, row.cells, columns);
  }
}

/** A title can mention latitude and longitude too. The header is the last such row before the first position. */
function bestCandidate(layouts: Layout[]): Layout | undefined {
  return layouts.find((layout, at) => {
    const nextHeaderLine = layouts[at + 1]?.lastHeaderLine ?? Number.POSITIVE_INFINITY;
    return layout.sample.some((row) => row.line < nextHeaderLine && holdsPosition(row, layout.columns));
  });
}

/** Finds the separator and the header in the first part of a table. */
export function findLayout(head: string, options: CsvOptions): Layout | undefined {
  const named = options.separator ?? /^"?sep=(.)"?\s*$/im.exec(head.slice(0, 12))?.[1];
  let unproven: Layout | undefined;
  let ofOneCell: Layout | undefined;
  for (const separator of named ? [named] : SEPARATORS) {
    const all = [...candidates(head, separator, options)];
    const layouts = all.filter(({ columns }) => !columns.position);
    const best = bestCandidate(layouts);
    if (best) return best;
    // Any sentence splits at its spaces, so a header alone proves nothing there.
    if (separator !== " ") unproven ??= layouts.at(-1);
    ofOneCell ??= bestCandidate(all.filter(({ columns }) => columns.position));
  }
  return unproven ?? ofOneCell;
}

/** Takes a row of units over or under the header into the columns, and out of the data. */
export function absorbUnitsRow(layout: Layout): void {
  if (layout.overHeader.length === layout.header.length) {
    for (const { units, index } of Object.values(layout.columns))
      units.push(...unitsIn(layout.overHeader[index] ?? "").filter(isUnit));
  }
  const [row] = layout.sample;
  if (!row || row.cells.some((cell) => /\d/.test(cell) && !/^[([]?(wgs ?84|iso ?8601|1\/min)/i.test(cell)))
    return;
  for (const column of Object.values(layout.columns))
    column.units.push(...unitsIn(row.cells[column.index] ?? ""));
  layout.lastHeaderLine = row.line;
  layout.sample.shift();
}

/** Throws if two columns have an equal claim to a coordinate, as `start_lat` and `end_lat` do. */
export function refuseRivalColumns({ header, columns }: Layout): void {
  for (const role of ["latitude", "longitude"] as const) {
    const rivals = header.filter(
      (text) => readHeader(text)?.role === role && readHeader(text)?.rank === columns[role]?.rank,
    );
    if (rivals.length < 2) continue;
    throw new TrackError(
      "ambiguous",
      `Both ${quote(rivals[0])} and ${quote(rivals[1])} could be the ${role}.`,
      { remedies: [{ option: "csv.columns", field: role, values: rivals }] },
    );
  }
}

/** The error for text that has rows and columns but no header for a position, or undefined if it is no table. */
export function missingColumnError(head: string, options: CsvOptions): TrackError | undefined {
  if (head.includes("\0")) return undefined;
  for (const separator of options.separator ? [options.separator] : [";", "\t", "|", ","]) {
    const rows = firstRows(head, separator);
    const width = rows[rows.length >> 1]?.cells.length ?? 0;
    const table = rows.filter(({ cells }) => cells.length === width);
    if (width < 2 || table.length * 2 <= rows.length) continue;
    const { cells, line } = table[0]!;
    const found = matchColumns(cells);
    const lost = Object.entries(options.columns ?? {}).find(
      ([, where]) =>
        typeof where === "string" && !cells.some((cell) => cell.toLowerCase() === where.trim().toLowerCase()),
    );
    const fields = lost
      ? [lost[0] as CsvColumn]
      : (["latitude", "longitude"] as const).filter((role) => !found[role]);
    const missing = lost ? quote(lost[1]) : fields.join(" or ") || "position";
    return new TrackError(
      "missing-column",
      `The table has no ${missing} column: line ${line} holds ${cells.slice(0, 12).map(quote).join(", ")}.`,
      { line, remedies: fields.map((field) => ({ option: "csv.columns", field, values: cells })) },
    );
  }
  return undefined;
}
