import type { NmeaFix } from "../fix.js";
import type {
  GgaSentence,
  GllSentence,
  GsaSentence,
  GstSentence,
  RmcSentence,
  VtgSentence,
  ZdaSentence,
} from "../sentences.js";

export type PositionSentence = RmcSentence | GgaSentence | GllSentence;

/** The sentences that describe one instant, by type. */
export class Epoch {
  timeOfDayMs: number | undefined;
  RMC: RmcSentence | undefined;
  GGA: GgaSentence | undefined;
  GLL: GllSentence | undefined;
  GSA: GsaSentence | undefined;
  VTG: VtgSentence | undefined;
  GST: GstSentence | undefined;
  ZDA: ZdaSentence | undefined;
  reported = false;

  put(sentence: PositionSentence): void {
    if (sentence.type === "RMC") this.RMC = sentence;
    else if (sentence.type === "GGA") this.GGA = sentence;
    else this.GLL = sentence;
  }

  /** The sentence whose position and verdict count. */
  get lead(): PositionSentence | undefined {
    return this.RMC ?? this.GGA ?? this.GLL;
  }
}

export function hasFix(sentence: PositionSentence): boolean {
  if (sentence.latitude === undefined || sentence.longitude === undefined) return false;
  return sentence.type === "GGA" ? sentence.quality !== "none" : sentence.valid && sentence.mode !== "N";
}

/** The epoch's fix, not yet dated, or undefined when the receiver had none. */
export function fixOf(epoch: Epoch): NmeaFix | undefined {
  const { lead, RMC: rmc, GSA: gsa, GST: gst } = epoch;
  if (!lead || !hasFix(lead)) return undefined;
  const gga = epoch.GGA && hasFix(epoch.GGA) ? epoch.GGA : undefined;
  const vtg = epoch.VTG?.mode === "N" ? undefined : epoch.VTG;
  const speed = rmc?.speed ?? vtg?.speed;
  const bearing = rmc?.bearing ?? vtg?.bearing;
  const hdop = gga?.hdop ?? gsa?.hdop;
  const firstError = gst?.latitudeError ?? gst?.semiMajorError;
  const secondError = gst?.longitudeError ?? gst?.semiMinorError;

  const fix: NmeaFix = { latitude: lead.latitude!, longitude: lead.longitude! };
  if (gga?.altitude !== undefined) fix.altitude = gga.altitude;
  if (speed !== undefined) fix.speed = speed;
  if (bearing !== undefined)
    fix.bearing = bearing >= 0 && bearing < 360 ? bearing : ((bearing % 360) + 360) % 360;
  // An error or a dilution of zero is a receiver's way of saying that it has no estimate.
  if (firstError && secondError) fix.accuracy = Math.hypot(firstError, secondError);
  if (gst?.altitudeError) fix.altitudeAccuracy = gst.altitudeError;
  if (gga?.geoidSeparation !== undefined) fix.geoidSeparation = gga.geoidSeparation;
  if (gga?.satellites !== undefined) fix.satellites = gga.satellites;
  if (hdop) fix.hdop = hdop;
  if (gsa?.vdop) fix.vdop = gsa.vdop;
  if (gsa?.pdop) fix.pdop = gsa.pdop;
  if (gga?.quality && gga.quality !== "none") fix.quality = gga.quality;
  if (gsa?.fixType && gsa.fixType !== "none") fix.fixType = gsa.fixType;
  return fix;
}
