import type { PointField } from "../fields.js";
import type { TrackPoint } from "../model.js";
import { formatDecimal } from "../values/number.js";
import { formatTime } from "../values/time.js";
import type { FormatWriter, WriterSettings } from "../write/writer.js";
import { DETAILS_HEADER } from "./dialects.js";
import { guardFormula } from "./formulas.js";

/**
 * Headers that differ from the field's name. GPSBabel takes any header that contains "alt", "temp" or "name" for
 * that field, so no second column may.
 */
const HEADERS: Readonly<Partial<Record<PointField, string>>> = {
  time: "iso_time",
  speed: "speed_mps",
  bearing: "course",
  altitudeAccuracy: "vertical_accuracy",
  heartRate: "heart_rate",
  waterTemperature: "water_celsius",
  geoidSeparation: "geoid_separation",
  link: "url",
};

/** Quotes around the other separators too, since a spreadsheet may split at them and start a cell with a formula. */
function textCell(text: string): string {
  const guarded = guardFormula(text);
  return /[",;|\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

function cell(point: TrackPoint, field: PointField): string {
  const value = point[field];
  if (value === undefined) return "";
  if (typeof value === "number") return field === "time" ? formatTime(value) : formatDecimal(value);
  return textCell(typeof value === "string" ? value : JSON.stringify(value));
}

export function createCsvWriter(out: (text: string) => void, settings: WriterSettings): FormatWriter {
  const fields = settings.fields();
  let trackId = 0;
  let segment = 0;
  let lineCells = "";
  /** A line's other labels stand once, in its first row. */
  let details = "";

  function writeRow(point: TrackPoint, placeCells: string): void {
    let row = `${formatDecimal(point.latitude)},${formatDecimal(point.longitude)}`;
    for (const field of fields) row += `,${cell(point, field)}`;
    out(`${row},${placeCells}\r\n`);
  }

  return {
    begin() {
      const headers = ["latitude", "longitude", ...fields.map((field) => HEADERS[field] ?? field)];
      out(`${headers.join(",")},kind,track_id,track_label,segment,${DETAILS_HEADER}\r\n`);
    },
    waypoint: (point) => writeRow(point, "waypoint,,,,"),
    beginLine(kind, { name = "", ...others }) {
      lineCells = `${kind},${++trackId},${textCell(name)}`;
      details = Object.keys(others).length > 0 ? textCell(JSON.stringify(others)) : "";
      segment = 0;
    },
    beginSegment() {
      segment++;
    },
    point(point) {
      writeRow(point, `${lineCells},${segment},${details}`);
      details = "";
    },
    endLine() {},
    end() {},
  };
}
