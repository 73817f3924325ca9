import type { FixQuality, FixType } from "./sentences.js";

/** What a receiver said of one instant. What it did not say is absent. */
export interface NmeaFix {
  /** Degrees north, WGS 84. */
  latitude: number;
  /** Degrees east, WGS 84. */
  longitude: number;
  /** Epoch ms. */
  time?: number;
  /** Milliseconds since UTC midnight. Present in place of `time` when no date is known. */
  timeOfDayMs?: number;
  /** Metres above mean sea level. */
  altitude?: number;
  /** m/s. */
  speed?: number;
  /** Degrees from true north, from 0 up to 360. */
  bearing?: number;
  /** Metres: the root of the summed squares of GST's two horizontal errors. Never guessed from `hdop`. */
  accuracy?: number;
  /** Metres, one standard deviation. */
  altitudeAccuracy?: number;
  /** Metres. Add it to `altitude` for the height above the ellipsoid. */
  geoidSeparation?: number;
  /** How many are in use. */
  satellites?: number;
  /** Horizontal, vertical and position dilutions of precision, which have no unit. */
  hdop?: number;
  vdop?: number;
  pdop?: number;
  quality?: Exclude<FixQuality, "none">;
  fixType?: Exclude<FixType, "none">;
}

/** An epoch in which the receiver had no position. */
export interface NoFix {
  /** Epoch ms, when the date and the time of day are known. */
  time?: number;
}
