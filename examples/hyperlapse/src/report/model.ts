type Point = readonly [x: number, y: number];

export interface ReportFrame {
  /** Name of the input file. */
  name: string;
  /** How far still points lie from their place, in input pixels. Absent when the frame was not measured. */
  driftBefore?: number;
  driftAfter?: number;
  /** Mean brightness in linear light, on any common scale. */
  brightnessBefore?: number;
  brightnessAfter?: number;
  /** Why the frame needs a look. */
  flag?: string;
}

/** One frame as small JPEGs, about 720 px wide. */
export interface ReportPreview {
  /** Index into `frames`. */
  frame: number;
  before: Uint8Array;
  after: Uint8Array;
}

export interface ReportLens {
  /** A sentence on where the lens came from, or why none was used. */
  origin: string;
  /** Label and value rows, such as the focal length and the terms. */
  facts: readonly (readonly [label: string, value: string])[];
  /** Where the photo shows an ideal pixel. */
  distort(pixel: [x: number, y: number]): Point;
}

export interface ReportSite {
  latitude: number;
  longitude: number;
  /** Where the position came from, such as "EXIF". */
  origin: string;
}

export interface Report {
  title: string;
  mode: "lock" | "smooth";
  /** Sentence on why this mode was used. */
  modeReason: string;
  input: { width: number; height: number };
  output: { width: number; height: number };
  /** Share of the input's area that the film shows, 0 to 1. */
  keptArea: number;
  frames: readonly ReportFrame[];
  /** In order. A long film gives an even sample of at most 60, to keep the page small. */
  previews: readonly ReportPreview[];
  lens: ReportLens;
  /** The points tracked on one preview's `before` picture, in input pixels. */
  points?: { preview: number; still: readonly Point[]; rejected: readonly Point[] };
  site?: ReportSite;
  /** Warnings, such as files that were left out. */
  notes: readonly string[];
}
