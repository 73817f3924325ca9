import { checkOptions, invalidArgument } from "../check.js";
import type { NmeaFix } from "../fix.js";
import { DAY_MS } from "../units.js";
import { encodeSentence } from "./encode-sentence.js";
import { checkRange, fitsShortDate } from "./format.js";

export interface EncodeFixOptions {
  /** Default `"GP"`, which every reader knows. */
  talker?: string;
}

/** RMC's mode letter for each quality. */
const MODES = {
  gps: "A",
  dgps: "D",
  pps: "P",
  "rtk-fixed": "R",
  "rtk-float": "F",
  estimated: "E",
  manual: "M",
  simulated: "S",
  sbas: "D",
};

function splitTime({ time, timeOfDayMs }: NmeaFix): { date?: number; timeOfDayMs?: number } {
  if (time == null) return { timeOfDayMs };
  if (!Number.isFinite(time)) throw invalidArgument("time", "epoch milliseconds", time);
  const date = Math.floor(Math.round(time) / DAY_MS) * DAY_MS;
  return { date, timeOfDayMs: Math.round(time) - date };
}

/**
 * One epoch: GGA and RMC, then GSA, GST and ZDA where the fix holds something that only they can carry.
 *
 * @example
 * encodeFix({ latitude: 46.5, longitude: 8, time: Date.UTC(2024, 0, 2), altitude: 2100 }); // "$GPGGA,…\r\n$GPRMC,…\r\n"
 */
export function encodeFix(fix: NmeaFix, options: EncodeFixOptions = {}): string {
  checkOptions(options, ["talker"]);
  const { talker = "GP" } = options;
  for (const name of ["latitude", "longitude"] as const) {
    if (fix?.[name] == null) throw invalidArgument(name, "a number of degrees", fix?.[name]);
  }
  const { latitude, longitude, altitude, geoidSeparation, satellites, speed, bearing } = fix;
  const { hdop, vdop, pdop, fixType, accuracy, altitudeAccuracy } = fix;
  const { date, timeOfDayMs } = splitTime(fix);
  const quality = fix.quality ?? "gps";
  if ((quality as string) === "none") throw invalidArgument("quality", "that of a position", quality);

  // GGA leads because GPSBabel gives an RMC's time and speed to the GGA before it.
  let epoch = encodeSentence({
    type: "GGA",
    talker,
    timeOfDayMs,
    latitude,
    longitude,
    quality,
    satellites,
    hdop,
    altitude,
    geoidSeparation,
  });
  epoch += encodeSentence({
    type: "RMC",
    talker,
    timeOfDayMs,
    valid: true,
    latitude,
    longitude,
    speed,
    bearing,
    date,
    mode: MODES[quality],
  });
  if ((fixType ?? pdop ?? vdop) != null) {
    epoch += encodeSentence({
      type: "GSA",
      talker,
      selection: "A",
      fixType,
      satelliteIds: [],
      pdop,
      hdop,
      vdop,
    });
  }
  if ((accuracy ?? altitudeAccuracy) != null) {
    if (accuracy != null) checkRange("accuracy", accuracy, 0, 1e9);
    const axisError = accuracy == null ? undefined : accuracy / Math.SQRT2;
    epoch += encodeSentence({
      type: "GST",
      talker,
      timeOfDayMs,
      latitudeError: axisError,
      longitudeError: axisError,
      altitudeError: altitudeAccuracy,
    });
  }
  if (date !== undefined && !fitsShortDate(date))
    epoch += encodeSentence({ type: "ZDA", talker, timeOfDayMs, date });
  return epoch;
}
