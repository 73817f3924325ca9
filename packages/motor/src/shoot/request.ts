import { checkInteger, checkNumber, checkOneOf } from "../core/check.js";
import { MotorError } from "../core/error.js";
import { checkOptions, type Shape } from "../core/options.js";
import { stoppingMargin } from "../rig/envelope.js";
import type { Rig } from "../rig/rig.js";
import { eased } from "./easing.js";

/** `shoot-move-shoot` stands still for each exposure. `continuous` never stops. */
export type ShootMode = "shoot-move-shoot" | "continuous";

export interface ShootRequest {
  /** From 2 to 1,000,000. */
  frames: number;
  /** From the start of one exposure to the start of the next. */
  intervalMs: number;
  /** The longest that the camera will use. */
  exposureMs: number;
  /** Metres from the first frame to the last. Negative runs toward `travel.min`. */
  distance: number;
  /** Metres. The default is the allowed place nearest to 0, or for a negative distance to `-distance`. */
  start?: number;
  /** The default is `shoot-move-shoot`. */
  mode?: ShootMode;
  /** Share of the shoot spent gathering speed, from 0 (the default) to 1. */
  easeIn?: number;
  /** Share spent losing speed. With `easeIn` it adds up to at most 1. */
  easeOut?: number;
  /** Frames a second in the finished clip. The default is 25. */
  fps?: number;
}

export const MAX_FRAMES = 1_000_000;
const DAY_MS = 86_400_000;

const FIELDS: Shape<ShootRequest> = {
  frames: "later",
  intervalMs: "later",
  exposureMs: "later",
  distance: "later",
  start: "later",
  mode: "later",
  easeIn: "later",
  easeOut: "later",
  fps: "later",
};

export function completeRequest(rig: Rig, request: ShootRequest): Required<ShootRequest> {
  checkOptions("request", request, FIELDS);
  const distance = checkNumber("distance", request.distance, -1e6, 1e6);
  const easeIn = checkNumber("easeIn", request.easeIn ?? 0, 0, 1);
  const easeOut = checkNumber("easeOut", request.easeOut ?? 0, 0, 1);
  if (easeIn + easeOut > 1 + 1e-9) {
    throw new MotorError(
      "out-of-range",
      `easeIn and easeOut add up to at most 1, not ${easeIn} + ${easeOut}.`,
    );
  }
  return {
    frames: checkInteger("frames", request.frames, 2, MAX_FRAMES),
    intervalMs: checkNumber("intervalMs", request.intervalMs, 1, 7 * DAY_MS),
    exposureMs: checkNumber("exposureMs", request.exposureMs, 0, DAY_MS),
    distance,
    start:
      request.start === undefined
        ? defaultStart(rig, distance)
        : checkNumber("start", request.start, -1e6, 1e6),
    mode: checkOneOf("mode", request.mode ?? "shoot-move-shoot", ["shoot-move-shoot", "continuous"] as const),
    easeIn,
    easeOut,
    fps: checkNumber("fps", request.fps ?? 25, 0.1, 1000),
  };
}

/** Rounded to whole centimetres, so that it can be found with a tape. */
function defaultStart(rig: Rig, distance: number): number {
  const { min, max } = rig.travel;
  const back = Math.max(0, -distance);
  const lowest = Math.ceil((min + stoppingMargin(rig, min, back) + back) * 100) / 100;
  const highest = Math.floor((max - stoppingMargin(rig, max, distance + back) - distance - back) * 100) / 100;
  return Math.max(lowest, Math.min(highest, back)) + 0;
}

/** Where a frame is to be taken, in metres. */
export function plannedPosition(request: Required<ShootRequest>, index: number): number {
  const { start, distance, frames, easeIn, easeOut } = request;
  return start + distance * eased(index / (frames - 1), easeIn, easeOut);
}
