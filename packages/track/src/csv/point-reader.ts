import { quote, TrackError } from "../error.js";
import { addExtra, addExtras, NUMBER_FIELDS, type NumberField, TEXT_FIELDS } from "../fields.js";
import type { TrackPoint } from "../model.js";
import { type Sink, setNumber } from "../read/sink.js";
import { ownVersion, usualUnits } from "./dialects.js";
import { unguardFormula } from "./formulas.js";
import { type Layout, positionCells } from "./layout.js";
import { type DecimalMark, dependsOnMark, isWktShape, parseCoordinate, parseQuantity } from "./numbers.js";
import { type CsvOptions, type DateOrder, UNIT_OPTIONS } from "./options.js";
import type { Row } from "./rows.js";
import { createTimeReader } from "./time-column.js";
import { type Conversion, conversionFor } from "./units.js";

/** Coordinates nearly always have decimals and never have thousands, so they show the table's mark. */
function findDecimalMark({ sample, columns, header, separator }: Layout): DecimalMark | undefined {
  for (const { cells } of sample) {
    const mark = /\d([.,])\d/.exec(positionCells(cells, columns).join(" "))?.[1];
    if (mark) return mark as DecimalMark;
  }
  return separator === "," && ownVersion(header) ? "." : undefined;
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

  function conversionOf(field: NumberField | "latitude" | "longitude"): Conversion {
    const { units = [], index = 0 } = columns[field] ?? {};
    const named = units.map((unit) => conversionFor(field, unit)).find(Boolean);
    if (named || (field !== "speed" && field !== "altitude")) return named ?? Number;
    const given = options[`${field}Unit`];
    const usual = usualUnits(header)[field];
    if (!given && units.length > 0) {
      const reason = `The unit of the column ${quote(header[index])} is not known, so it was read as ${usual}.`;
      sink.warnOnce("guessed-unit", reason, { option: `csv.${field}Unit`, values: UNIT_OPTIONS[field] });
    }
    return conversionFor(field, given ?? usual)!;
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
    if (columns.position && isWktShape(latitude)) {
      sink.warn(
        "invalid-point",
        `Skipped ${quote(latitude)}: a row can hold one point only. Export lines as KML or GeoJSON.`,
      );
      return undefined;
    }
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
    for (const [index, name] of others) {
      if (index >= cells.length) break;
      addExtra(point, name, cells[index]);
    }
    return point;
  };
}
