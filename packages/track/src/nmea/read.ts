import { createDecoder, type NmeaFix } from "@ediza/nmea";
import { NUMBER_FIELDS } from "../fields.js";
import { LAYOUT_VERSION } from "../layout-version.js";
import type { TrackPoint } from "../model.js";
import { emitDocument, type FormatReader, labelsFrom, type Sink } from "../read/sink.js";
import { toNumber } from "../values/number.js";
import { decodeNote, NOTE_ADDRESS } from "./notes.js";

function degreesFrom(text = "", hemisphere = ""): number {
  const value = text === "" ? Number.NaN : Number(text);
  const degrees = Math.floor(value / 100) + (value % 100) / 60;
  return hemisphere === "S" || hemisphere === "W" ? 0 - degrees : degrees;
}

const WPL_FIELDS = 5;
/** Receivers send a route's waypoints again every few seconds. */
const MAX_REMEMBERED_WAYPOINTS = 10_000;

/** Reads a receiver's log as one track, and restores what this package's own notes describe. */
export function createNmeaReader(sink: Sink): FormatReader {
  const decoder = createDecoder();
  const seenWaypoints = new Set<string>();
  let inLine = false;
  let epochsWithoutFix = 0;
  let noteText = "";
  let isCoveredByNote = false;
  let pointNote: { values: Record<string, unknown>; isWaypoint: boolean } | undefined;

  function add(point: TrackPoint, isWaypoint: boolean): void {
    for (const [name, value] of Object.entries(pointNote?.values ?? {})) sink.setProperty(point, name, value);
    pointNote = undefined;
    if (isWaypoint) {
      sink.addWaypoint(point);
      return;
    }
    if (!inLine) sink.beginLine("track", {});
    inLine = true;
    sink.addPoint(point);
  }

  function onFix(fix: NmeaFix & Partial<TrackPoint>): void {
    if (isCoveredByNote) return;
    const point: TrackPoint = { latitude: fix.latitude, longitude: fix.longitude };
    if (fix.time !== undefined) point.time = fix.time;
    else if (fix.timeOfDayMs !== undefined) {
      sink.warnOnce(
        "no-date",
        "The log gives times of day but no date (no RMC or ZDA sentence), so points have no time.",
      );
    }
    for (const field of NUMBER_FIELDS) {
      const value = fix[field];
      if (value !== undefined) point[field] = value;
    }
    add(point, false);
  }

  function onWaypoint(fields: string[]): void {
    decoder.flush();
    if (fields.length < WPL_FIELDS) {
      sink.warn("damaged", "Skipped a waypoint (WPL) that is cut off.");
      return;
    }
    if (!pointNote) {
      const key = fields.join();
      if (seenWaypoints.has(key)) return;
      if (seenWaypoints.size < MAX_REMEMBERED_WAYPOINTS) seenWaypoints.add(key);
    }
    const [latitude, northSouth, longitude, eastWest, name] = fields;
    const point = sink.position(
      degreesFrom(latitude, northSouth),
      degreesFrom(longitude, eastWest),
      latitude,
      longitude,
    );
    if (!point) return;
    if (!pointNote) sink.setField(point, "name", name);
    add(point, pointNote?.isWaypoint ?? true);
  }

  function addNotedFix({ latitude, longitude, ...values }: Record<string, unknown>): void {
    const point = sink.position(toNumber(latitude), toNumber(longitude));
    if (!point) return;
    pointNote = { values, isWaypoint: false };
    add(point, false);
  }

  function onNote([version, subject, more, part = ""]: string[]): void {
    sink.noteLayoutVersion(version);
    if (Number(version) !== LAYOUT_VERSION) return;
    noteText += part;
    sink.checkTextLength(noteText.length);
    if (more === "1") return;
    decoder.flush();
    const values = decodeNote(noteText) ?? {};
    noteText = "";
    isCoveredByNote = subject === "FIX";
    if (subject === "FIX") addNotedFix(values);
    else if (subject === "DOC") emitDocument(sink, values.name, values.description);
    else if (subject === "SEG") sink.endSegment();
    else if (subject === "PNT" || subject === "WPT") pointNote = { values, isWaypoint: subject === "WPT" };
    else if (subject === "TRK" || subject === "RTE") {
      sink.beginLine(subject === "TRK" ? "track" : "route", labelsFrom(Object.entries(values)));
      inLine = true;
    }
  }

  decoder.on("fix", onFix);
  decoder.on("damage", ({ message }) => sink.warn("damaged", message));
  decoder.on("sentence", (sentence) => {
    if (sentence.type !== "other") return;
    if (sentence.address === NOTE_ADDRESS) onNote(sentence.fields);
    else if (/^[^P].WPL$/.test(sentence.address)) onWaypoint(sentence.fields);
  });
  decoder.on("no-fix", () => epochsWithoutFix++);
  return {
    write: decoder.write,
    end() {
      decoder.close();
      if (epochsWithoutFix === 0 || decoder.stats.fixes > 0) return;
      sink.warnOnce(
        "no-fix",
        `The log has no track: all its ${epochsWithoutFix} epochs are marked as having no fix (RMC status V or GGA quality 0).`,
      );
    },
  };
}
