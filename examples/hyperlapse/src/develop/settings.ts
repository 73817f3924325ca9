import type { SolveOptions } from "@ediza/stabilize";
import { readNamed } from "../read-named.js";
import { fingerprint } from "./files.js";
import type { QuarterTurn } from "./image/decode.js";
import type { Format } from "./image/encode.js";
import type { Point } from "./input/point-file.js";

/** What decides the solution. */
export interface SolveSettings
  extends Pick<
    SolveOptions,
    "mode" | "maxZoom" | "aspect" | "smoothingFrames" | "deflickerFrames" | "keepDistortion"
  > {
  /** Clockwise, after the EXIF orientation. */
  rotate?: QuarterTurn;
  /** The path of a profile; "none" to correct no distortion; "solve" to pass over the lens that EXIF names. */
  lens?: string;
  /** The path of a picture that is bright where the scene stands still. */
  mask?: string;
  /** Still places in the upright first frame. */
  points?: Point[];
  /** Follow only `points`, by correlation. */
  correlate?: boolean;
  /** The path of a RawTherapee profile. */
  pp3?: string;
}

/** What decides the frames, given a solution. */
export interface RenderSettings {
  format?: Format;
  quality?: number;
  width?: number;
}

export const DEFAULT_QUALITY = 92;

/** Settings as they are saved: only those given, with each file's fingerprint in place of its path. */
export type SettingsRecord = Record<string, unknown>;

export async function recordSolveSettings(settings: SolveSettings): Promise<SettingsRecord> {
  const { rotate, lens, mask, points, correlate, pp3 } = settings;
  const { mode, maxZoom, aspect, smoothingFrames, deflickerFrames, keepDistortion } = settings;
  return withoutGaps({
    rotate: rotate || undefined,
    lens: lens === "none" || lens === "solve" ? lens : await identify("lens profile", lens),
    mask: await identify("mask", mask),
    points,
    correlate,
    pp3: await identify("RawTherapee profile", pp3),
    mode: mode === "auto" ? undefined : mode,
    maxZoom,
    aspect,
    smoothingFrames,
    deflickerFrames,
    keepDistortion,
  });
}

/** Names a mistyped path before any slow work. */
export async function requireNamedFiles(settings: SolveSettings): Promise<void> {
  await recordSolveSettings(settings);
}

export function recordRenderSettings({ format, quality, width }: RenderSettings): RenderSettings {
  return withoutGaps({ format, quality, width });
}

async function identify(role: string, path: string | undefined): Promise<string | undefined> {
  if (path === undefined) return undefined;
  await readNamed(role, path);
  return fingerprint(path);
}

function withoutGaps<Values extends object>(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Values;
}
