import type { XmlHandler } from "@ediza/xml";
import { overLimit, quote, TrackError, withAdvice } from "../error.js";
import {
  addExtra,
  addExtras,
  fieldNamed,
  isLabelField,
  isTextField,
  type NumberField,
  setText,
  type ValueField,
} from "../fields.js";
import { LAYOUT_VERSION } from "../layout-version.js";
import type {
  Labels,
  TrackPoint,
  TrackRemedy,
  TrackStreamEvent,
  TrackWarning,
  TrackWarningCode,
} from "../model.js";
import { wrapBearing, wrapLongitude } from "../values/angle.js";
import { isBlank, toNumber } from "../values/number.js";
import { toTime } from "../values/time.js";
import { checkPointCount, type Limits } from "./options.js";

/** Reads one format from text and tells a `Sink` what it finds. */
export interface FormatReader {
  write(text: string): void;
  end(): void;
  /** Reports what it still holds, after `write` or `end` has thrown. */
  salvage?(): void;
}

export type TrackXmlHandler = Required<XmlHandler> & Pick<FormatReader, "salvage">;

const BATCH_POINTS = 4096;
const MAX_WARNINGS = 100;

/** Checks the values that a format's reader finds, and queues them as events. */
export class Sink {
  /** Gives the line being read, in formats that have lines. */
  currentLine: () => number | undefined = () => undefined;
  /** The file is in a zip archive, all of whose track files are read. */
  inZip = false;
  private events: TrackStreamEvent[] = [];
  private jobs: Iterable<void>[] = [];
  private batch: TrackPoint[] | undefined;
  private inTrack = false;
  private inSegment = false;
  private warnings = 0;
  private firstSkipped: TrackWarning | undefined;
  private accepted = 0;
  private readonly said = new Set<string>();

  constructor(readonly limits: Limits) {}

  get isEmpty(): boolean {
    return this.accepted === 0;
  }

  checkTextLength(length: number): void {
    const { maxTextLength } = this.limits;
    if (length > maxTextLength)
      throw overLimit("The length of a value or row", maxTextLength, "maxTextLength");
  }

  checkPointCount(count: number): void {
    checkPointCount(count, this.limits);
  }

  emit(event: TrackStreamEvent): void {
    this.batch = undefined;
    this.events.push(event);
  }

  beginLine(type: "track" | "route", labels: Labels): void {
    this.emit({ type, labels });
    this.inTrack = type === "track";
    this.inSegment = false;
  }

  /** The next point starts a segment, so an empty one leaves no trace. */
  endSegment(): void {
    this.inSegment = false;
  }

  addPoint(point: TrackPoint): void {
    this.accepted++;
    if (this.inTrack && !this.inSegment) {
      this.emit({ type: "segment" });
      this.inSegment = true;
    }
    if (this.batch && this.batch.length < BATCH_POINTS) {
      this.batch.push(point);
      return;
    }
    this.batch = [point];
    this.events.push({ type: "points", points: this.batch });
  }

  addWaypoint(point: TrackPoint): void {
    this.accepted++;
    this.emit({ type: "waypoint", point });
  }

  /** Runs `job` as events are taken, pausing at each of its yields, so that a long line is never all in memory. */
  defer(job: Iterable<void>): void {
    this.jobs.push(job);
  }

  *drain(): Generator<TrackStreamEvent> {
    for (const job of this.jobs.splice(0)) for (const _ of job) yield* this.take();
    yield* this.take();
  }

  private take(): TrackStreamEvent[] {
    this.batch = undefined;
    return this.events.splice(0);
  }

  warn(code: TrackWarningCode, text: string, line = this.currentLine()): void {
    const reason = line === undefined ? text : `Line ${line}: ${text}`;
    const warning: TrackWarning = { code, message: reason, reason, remedies: [] };
    if (line !== undefined) warning.line = line;
    if (code === "invalid-point") this.firstSkipped ??= warning;
    if (++this.warnings <= MAX_WARNINGS) this.emit({ type: "warning", warning });
  }

  /** For what concerns the whole file. These are few, so they do not count against the cap. */
  warnOnce(code: TrackWarningCode, reason: string, ...remedies: TrackRemedy[]): void {
    if (this.said.has(reason)) return;
    this.said.add(reason);
    this.emit({
      type: "warning",
      warning: { code, message: withAdvice(reason, remedies), reason, remedies },
    });
  }

  /** Takes the version of what this package adds to a format, from a file that has one. */
  noteLayoutVersion(version: unknown): void {
    if (!(toNumber(version) > LAYOUT_VERSION)) return;
    this.warnOnce(
      "unsupported-version",
      "A later release wrote this file, so some names, segments or sensor values may be missed. Upgrade to read them.",
    );
  }

  /** Throws if points were skipped and none was read: that is the wrong file, not a file with a flaw. */
  finish(): void {
    if (this.firstSkipped && this.isEmpty) {
      const { message, line } = this.firstSkipped;
      throw new TrackError("invalid-point", `The file has no valid point. ${message}`, { line });
    }
    const hidden = this.warnings - MAX_WARNINGS;
    if (hidden > 0) this.warnOnce("more-warnings", `${hidden} more warnings are not listed.`);
  }

  /** A new point, or a warning and undefined. The `shown` values are what the file said, for the message. */
  position(
    latitude: number,
    longitude: number,
    shownLatitude: unknown = latitude,
    shownLongitude: unknown = longitude,
  ): TrackPoint | undefined {
    // Longitudes run past 180 in files that count from 0 to 360, or that keep a line whole across the antimeridian.
    if (Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360) {
      // An empty literal has room in itself for four fields, so a time and an altitude need no second allocation.
      const point = {} as TrackPoint;
      point.latitude = latitude;
      point.longitude = wrapLongitude(longitude);
      return point;
    }
    const cause = Number.isNaN(latitude + longitude)
      ? "are not both numbers"
      : "are out of range for degrees; they may be swapped or projected";
    this.warn(
      "invalid-point",
      `Skipped a point: latitude ${quote(shownLatitude)} and longitude ${quote(shownLongitude)} ${cause}.`,
    );
    return undefined;
  }

  /** Sets a field from text or a JSON value, and warns if that is not a value of the field. */
  setField(point: TrackPoint, field: ValueField, value: unknown): void {
    if (value === null || value === undefined) return;
    if (isTextField(field)) {
      setText(point, field, value);
      return;
    }
    const number = field === "time" ? toTime(value) : toNumber(value);
    if (!Number.isFinite(number)) this.warnOfValue(field, value);
    else if (field === "time") point.time = number;
    else setNumber(point, field, number);
  }

  warnOfValue(field: ValueField, value: unknown): void {
    if (typeof value === "string" && isBlank(value)) return;
    const kind = field === "time" ? "a date and time" : "a number";
    this.warn("invalid-value", `Left out the ${field} ${quote(value)}, which is not ${kind}.`);
  }

  /** Sets the field that `name` stands for, or else an extra. */
  setProperty(point: TrackPoint, name: string, value: unknown): void {
    const field = fieldNamed(name);
    if (field) this.setField(point, field, value);
    else if (name !== "extras" || !addExtras(point, value)) addExtra(point, name, value);
  }
}

export function setNumber(point: TrackPoint, field: NumberField, value: number): void {
  // Phones write -1 for a speed, bearing or accuracy that they do not know.
  if (value === -1 && field === "bearing") return;
  if (value < 0 && (field === "speed" || field === "accuracy" || field === "altitudeAccuracy")) return;
  point[field] = field === "bearing" ? wrapBearing(value) : value;
}

/** Sets the label of a track or route that `name` stands for, or else an extra. */
export function setLabel(labels: Labels, name: string, value: unknown): void {
  const field = fieldNamed(name);
  if (field && isLabelField(field)) setText(labels, field, value);
  else if (name !== "extras" || !addExtras(labels, value)) addExtra(labels, name, value);
}

export function labelsFrom(properties: Iterable<[string, unknown]>): Labels {
  const labels: Labels = {};
  for (const [name, value] of properties) setLabel(labels, name, value);
  return labels;
}

/** Reports a document's name and description, if it has either. */
export function emitDocument(sink: Sink, name: unknown, description: unknown): void {
  const labels: Labels = {};
  setText(labels, "name", name);
  setText(labels, "description", description);
  if (labels.name ?? labels.description) sink.emit({ type: "document", labels });
}
