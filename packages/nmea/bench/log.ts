import { encodeSentence } from "@ediza/nmea";

const START = Date.UTC(2024, 5, 1);
const DAY_MS = 86_400_000;

/** One second of a two-constellation receiver on a walk: the types that both decoders know, in their usual mix. */
function epoch(second: number): string {
  const timeOfDayMs = (second * 1000) % DAY_MS;
  const date = START + second * 1000 - timeOfDayMs;
  const place = {
    talker: "GN",
    timeOfDayMs,
    latitude: 46.5 + Math.sin(second / 900) / 50,
    longitude: 8 + Math.cos(second / 700) / 50,
  };
  const motion = { speed: 1.2 + Math.sin(second) / 4, bearing: (second * 0.37) % 360, mode: "A" };
  const sky = (talker: string, first: number) =>
    [1, 2, 3].map((part) => {
      const satellites = [0, 1, 2, 3].map((slot) => {
        const id = first + part * 4 + slot;
        return { id, elevation: (id * 7) % 90, azimuth: (id * 53) % 360, snr: 20 + ((id + second) % 25) };
      });
      return encodeSentence({ type: "GSV", talker, parts: 3, part, satellitesInView: 12, satellites });
    });
  const used = (satelliteIds: number[]) =>
    encodeSentence({
      type: "GSA",
      talker: "GN",
      selection: "A",
      fixType: "3d",
      satelliteIds,
      pdop: 1.6,
      hdop: 0.9,
      vdop: 1.3,
    });

  return [
    encodeSentence({ type: "RMC", ...place, ...motion, valid: true, date }),
    encodeSentence({ type: "VTG", talker: "GN", ...motion }),
    encodeSentence({
      type: "GGA",
      ...place,
      quality: "gps",
      satellites: 12,
      hdop: 0.9,
      altitude: 2100 + (second % 500) / 10,
      geoidSeparation: 48.1,
    }),
    used([4, 5, 7, 9, 11, 12, 14]),
    used([68, 69, 71, 74, 77]),
    ...sky("GP", 0),
    ...sky("GL", 64),
    encodeSentence({ type: "GLL", ...place, valid: true, mode: "A" }),
  ].join("");
}

export function generateLog(minBytes: number): { bytes: Buffer; epochs: number } {
  const epochs: string[] = [];
  for (let size = 0; size < minBytes; size += epochs.at(-1)!.length) epochs.push(epoch(epochs.length));
  return { bytes: Buffer.from(epochs.join("")), epochs: epochs.length };
}
