import { ofType, oneOf, type Rules } from "../arguments.js";
import type { PointField } from "../fields.js";
import type { Labels, TrackPoint } from "../model.js";

export interface WriteOptions {
  /** Default `"1.1"`. */
  gpxVersion?: "1.0" | "1.1";
  /** The program named in a GPX file. Default `"Ediza"`. */
  creator?: string;
}

export const writeRules = (): Rules<WriteOptions> => ({
  gpxVersion: oneOf("1.0", "1.1"),
  creator: ofType("string"),
});

export interface WriterSettings extends WriteOptions {
  /** The fields that any point has; every field when that cannot be known in advance. */
  fields(): PointField[];
  /** Points that a format may hold back before it must write them. */
  maxHeldPoints: number;
}

export type LineKind = "track" | "route";

/** Writes one format through `out`. Calls arrive in a valid order, with checked values. */
export interface FormatWriter {
  begin(labels: Pick<Labels, "name" | "description">): void;
  waypoint(point: TrackPoint): void;
  beginLine(kind: LineKind, labels: Labels): void;
  /** Precedes the first point of each segment of a track, and of a route. */
  beginSegment(): void;
  point(point: TrackPoint): void;
  endLine(): void;
  end(): void;
}

export type CreateWriter = (out: (text: string) => void, settings: WriterSettings) => FormatWriter;
