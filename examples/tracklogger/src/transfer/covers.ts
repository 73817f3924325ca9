import type { Labels, TrackPoint } from "@ediza/track";
import type { Origin } from "../store/tracks.js";

export interface Tolerance {
  degrees: number;
  timeMs: number;
  /** For every other number. */
  other: number;
}

const EXACT: Tolerance = { degrees: 1e-9, timeMs: 1, other: 1e-6 };
/** The widest tolerance. */
export const NMEA_ROUNDING: Tolerance = { degrees: 1e-6, timeMs: 10, other: 0.06 };

export function toleranceBetween(a: Origin | null, b: Origin | null): Tolerance {
  return a?.format === "nmea" || b?.format === "nmea" ? NMEA_ROUNDING : EXACT;
}

/** Whether `whole` says all that `part` says: it may have more fields, and none that differs. */
export function covers(whole: Labels | TrackPoint, part: Labels | TrackPoint, tolerance = EXACT): boolean {
  for (const key in part) {
    const [kept, given]: unknown[] = [whole[key as keyof Labels], part[key as keyof Labels]];
    if (kept === given) continue;
    if (typeof kept === "number" && typeof given === "number") {
      const isCoordinate = key === "latitude" || key === "longitude";
      const allowed = isCoordinate ? tolerance.degrees : key === "time" ? tolerance.timeMs : tolerance.other;
      const difference = Math.abs(kept - given);
      const isAngle = key === "longitude" || key === "bearing";
      if ((isAngle ? Math.min(difference, Math.abs(360 - difference)) : difference) >= allowed) return false;
    } else if (!(typeof kept === "object" && typeof given === "object" && covers(kept!, given!))) {
      return false;
    }
  }
  return true;
}
