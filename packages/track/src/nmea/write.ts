import { encodeFix, encodeSentence, NmeaError } from "@ediza/nmea";
import { TrackError } from "../error.js";
import type { TrackPoint } from "../model.js";
import { DAY_MS, formatTime } from "../values/time.js";
import type { FormatWriter, LineKind } from "../write/writer.js";
import { encodeNote } from "./notes.js";

/** Seven decimals of a minute are 0.2 mm. */
const STEPS_PER_DEGREE = 60e7;

function degreesAndMinutes(degrees: number, width: number): string {
  const steps = Math.round(Math.abs(degrees) * STEPS_PER_DEGREE);
  const minutes = ((steps % STEPS_PER_DEGREE) / 1e7).toFixed(7).padStart(10, "0");
  return String(Math.floor(steps / STEPS_PER_DEGREE)).padStart(width, "0") + minutes;
}

/** A WPL sentence holds a position and a short ASCII name, so a note before it holds the rest. */
function encodePlace(subject: "WPT" | "PNT", { latitude, longitude, ...rest }: TrackPoint): string {
  const name = (rest.name ?? "")
    .normalize("NFKD")
    .replace(/[^\w .'()/-]/g, "")
    .slice(0, 30);
  const fields = [
    degreesAndMinutes(latitude, 2),
    latitude < 0 ? "S" : "N",
    degreesAndMinutes(longitude, 3),
    longitude < 0 ? "W" : "E",
    name,
  ];
  const values = rest.time === undefined ? rest : { ...rest, time: formatTime(rest.time) };
  return encodeNote(subject, values) + encodeSentence({ type: "other", address: "GPWPL", fields });
}

export function createNmeaWriter(out: (text: string) => void): FormatWriter {
  let kind: LineKind = "track";
  let lastTime: number | undefined;
  let followsRepeat = false;

  function writeFix(point: TrackPoint): void {
    const { latitude, longitude, time, altitude, speed, bearing, accuracy, altitudeAccuracy, ...sensors } =
      point;
    const { satellites, hdop, vdop, pdop, geoidSeparation, ...rest } = sensors;
    const repeatsTime = time !== undefined && lastTime !== undefined && (time - lastTime) % DAY_MS === 0;
    if (repeatsTime) out(encodeNote("FIX", { ...point, time: formatTime(time) }));
    else if (followsRepeat || Object.keys(rest).length > 0) out(encodeNote("PNT", rest));
    followsRepeat = repeatsTime;
    lastTime = time ?? lastTime;
    try {
      out(encodeFix(point));
    } catch (cause) {
      if (!(cause instanceof NmeaError)) throw cause;
      throw new TrackError(
        "invalid-point",
        `The point at ${latitude}, ${longitude} does not fit NMEA. ${cause.message}`,
        { cause },
      );
    }
  }

  return {
    begin: (labels) => out(encodeNote("DOC", labels)),
    waypoint: (point) => out(encodePlace("WPT", point)),
    beginLine(lineKind, labels) {
      kind = lineKind;
      out(encodeNote(kind === "track" ? "TRK" : "RTE", labels));
    },
    beginSegment() {
      if (kind === "track") out(encodeNote("SEG", {}));
    },
    point: (point) => (kind === "track" ? writeFix(point) : out(encodePlace("PNT", point))),
    endLine() {},
    end() {},
  };
}
