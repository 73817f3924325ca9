import { quote, TrackError } from "../error.js";
import { addExtra, addExtras, NUMBER_FIELDS, type NumberField, TEXT_FIELDS } from "../fields.js";
import type { TrackPoint } from "../model.js";
import { type Sink, setNumber } from "../read/sink.js";
import { unguardFormula } from "./formulas.js";
import { type Layout, positionCells } from "./layout.js";
import { type DecimalMark, dependsOnMark, parseCoordinate, parseQuantity } from "./numbers.js";
import type { CsvOptions, DateOrder } from "./options.js";
import type { Row } from "./rows.js";
import { createTimeReader } from "./time-column.js";
import { type Conversion, conversionFor } from "./units.js";

/** i-Blue, Qstarz and Columbus loggers number their rows and mark hemispheres. They write km/h and yymmdd. */
export const isLoggerTable = ({ header }: Layout): boolean =>
  header.some((cell) => /^index$/i.test(cell)) && header.some((cell) => /n\/s$/i.test(cell));

/** Coordinates nearly always have decimals and never have thousands, so they show the table's mark. */
function findDecimalMark({ sample, columns }: Layout): DecimalMark | undefined {
  for (const { cells } of sample) {
    const mark = /\d([.,])\d/.exec(positionCells(cells, columns).join(" "))?.[1];
    if (mark) return mark as DecimalMark;
  }
  return undefined;
}

function withHemisphere(degrees: number, cell: string | undefined): number {
  return cell && /^[SW]/i.test(cell) ? 0 - Math.abs(degrees) : degrees;
}

/** Returns the function that makes a point of a row, or warns and returns undefined. */
export function createPointReader(
  layout: Layout,
  options: CsvOptions,
  sink: Sink,
): (row: Row, order: DateOrder) => TrackPoint | undefined {
  const { columns, header } = layout;
  const mark = options.decimalMark ?? findDecimalMark(layout);
  const setTime = createTimeReader(layout, options, sink);
  const defaultUnits: Partial<Record<NumberField, string>> = {
    speed: options.speedUnit ?? (isLoggerTable(layout) ? "km/h" : "m/s"),
    altitude: options.altitudeUnit ?? "m",
  };

  function conversionOf(field: NumberField | "latitude" | "longitude"): Conversion {
    const units = [...(columns[field]?.units ?? []), defaultUnits[field as NumberField] ?? ""];
    return (
      units.map((unit) => unit && conversionFor(field, unit)).find((found) => typeof found === "function") ??
      Number
    );
  }

  const toLatitude = conversionOf("latitude");
  const toLongitude = conversionOf("longitude");
  const numbers = NUMBER_FIELDS.flatMap((field) =>
    columns[field] ? { field, index: columns[field].index, convert: conversionOf(field) } : [],
  );
  const texts = TEXT_FIELDS.flatMap((field) =>
    columns[field] ? { field, index: columns[field].index } : [],
  );
  const used = new Set(Object.values(columns).map(({ index }) => index));
  const others = options.keepOtherColumns
    ? [...header.entries()].filter(([index, name]) => name !== "" && !used.has(index))
    : [];

  function setNumbers(point: TrackPoint, { cells, line }: Row): void {
    for (const { field, index, convert } of numbers) {
      const cell = cells[index];
      if (!cell) continue;
      if (!mark && dependsOnMark(cell)) {
        throw new TrackError(
          "ambiguous",
          `Line ${line}: the mark in the ${field} ${quote(cell)} could set off decimals or thousands.`,
          { line, remedies: [{ option: "csv.decimalMark", values: [".", ","] }] },
        );
      }
      const { value, unit } = parseQuantity(cell, mark ?? ".");
      const converted = unit === "" ? convert(value) : (conversionFor(field, unit)?.(value) ?? Number.NaN);
      if (Number.isFinite(converted)) setNumber(point, field, converted);
      else sink.warnOfValue(field, cell);
    }
  }

  return (row, order) => {
    const { cells } = row;
    const [latitude, longitude] = positionCells(cells, columns);
    const point = sink.position(
      withHemisphere(
        toLatitude(parseCoordinate(latitude, "NS")),
        columns.northSouth && cells[columns.northSouth.index],
      ),
      withHemisphere(
        toLongitude(parseCoordinate(longitude, "EW")),
        columns.eastWest && cells[columns.eastWest.index],
      ),
      latitude,
      longitude,
    );
    if (!point) return undefined;
    setTime(point, cells, order);
    setNumbers(point, row);
    for (const { field, index } of texts)
      if (cells[index]) sink.setField(point, field, unguardFormula(cells[index]));
    if (columns.extras && !addExtras(point, cells[columns.extras.index]))
      addExtra(point, "extras", cells[columns.extras.index]);
    for (const [index, name] of others) addExtra(point, name, cells[index]);
    return point;
  };
}
