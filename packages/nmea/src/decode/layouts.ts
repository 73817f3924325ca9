import {
  FIX_TYPES,
  type GgaSentence,
  type GllSentence,
  type GsaSentence,
  type GstSentence,
  type GsvSentence,
  QUALITIES,
  type RmcSentence,
  type Satellite,
  type Sentence,
  type VtgSentence,
  type ZdaSentence,
} from "../sentences.js";
import { KILOMETRE_PER_HOUR, KNOT } from "../units.js";
import type { Fields } from "./fields.js";

/** How one sentence type lays out its fields. */
export interface Layout {
  /** The fewest fields that make sense when a checksum vouches for the line. */
  least: number;
  /** The fields of NMEA 2.0. A line with no checksum and fewer was cut off. */
  whole: number;
  read(fields: Fields, talker: string): Sentence;
}

const RMC: Layout = {
  least: 9,
  whole: 11,
  read(fields, talker): RmcSentence {
    const valid = fields.letter(2) === "A";
    return {
      type: "RMC",
      talker,
      timeOfDayMs: fields.timeOfDay(1),
      valid,
      latitude: fields.latitude(3, valid),
      longitude: fields.longitude(5, valid),
      speed: fields.speed(7, KNOT),
      bearing: fields.course(8),
      date: fields.shortDate(9),
      magneticVariation: fields.variation(10),
      mode: fields.letter(12),
      navigationStatus: fields.letter(13),
    };
  },
};

const GGA: Layout = {
  least: 6,
  whole: 14,
  read(fields, talker): GgaSentence {
    const quality = fields.named(6, QUALITIES, 0);
    const valid = quality !== "none";
    return {
      type: "GGA",
      talker,
      timeOfDayMs: fields.timeOfDay(1),
      latitude: fields.latitude(2, valid),
      longitude: fields.longitude(4, valid),
      quality,
      satellites: fields.integer(7),
      hdop: fields.number(8),
      altitude: metres(fields, 9),
      geoidSeparation: metres(fields, 11),
      correctionAgeMs: fields.magnitude(13, 1000),
      stationId: fields.text(14),
    };
  },
};

/** Some marine instruments give heights in feet. */
function metres(fields: Fields, index: number): number | undefined {
  const value = fields.number(index);
  return value !== undefined && fields.letter(index + 1) === "F" ? value * 0.3048 : value;
}

const GLL: Layout = {
  least: 4,
  whole: 4,
  read(fields, talker): GllSentence {
    const valid = fields.count < 6 || fields.letter(6) === "A";
    return {
      type: "GLL",
      talker,
      latitude: fields.latitude(1, valid),
      longitude: fields.longitude(3, valid),
      timeOfDayMs: fields.timeOfDay(5),
      valid,
      mode: fields.letter(7),
    };
  },
};

/** The standard has twelve satellite slots, but receivers send more or fewer, so the rest counts from the end. */
function endsWithSystemId(fields: Fields): boolean {
  const { count } = fields;
  if (count === 17 || count === 18) return count === 18 && fields.length(count) <= 1;
  return count > 5 && fields.length(count) === 1 && fields.length(count - 1) > 1;
}

const GSA: Layout = {
  least: 5,
  whole: 17,
  read(fields, talker): GsaSentence {
    const hasSystemId = endsWithSystemId(fields);
    const pdopIndex = fields.count - (hasSystemId ? 3 : 2);
    const satelliteIds: number[] = [];
    for (let index = 3; index < pdopIndex; index++) {
      const id = fields.integer(index);
      if (id) satelliteIds.push(id);
    }
    return {
      type: "GSA",
      talker,
      selection: fields.letter(1),
      fixType: fields.named(2, FIX_TYPES, 1),
      satelliteIds,
      pdop: fields.number(pdopIndex),
      hdop: fields.number(pdopIndex + 1),
      vdop: fields.number(pdopIndex + 2),
      systemId: hasSystemId ? fields.hexDigit(fields.count) : undefined,
    };
  },
};

const GSV: Layout = {
  least: 3,
  whole: 3,
  read(fields, talker): GsvSentence {
    const hasSignalId = fields.count % 4 === 0;
    const end = hasSignalId ? fields.count : fields.count + 1;
    const satellites: Satellite[] = [];
    for (let index = 4; index < end; index += 4) {
      const id = fields.integer(index);
      if (!id) continue;
      satellites.push({
        id,
        elevation: fields.number(index + 1),
        azimuth: fields.number(index + 2),
        snr: fields.number(index + 3),
      });
    }
    return {
      type: "GSV",
      talker,
      parts: fields.integer(1) ?? fields.reject(1, "the number of parts") ?? 0,
      part: fields.integer(2) ?? fields.reject(2, "the part's number") ?? 0,
      satellitesInView: fields.integer(3),
      satellites,
      signalId: hasSignalId ? fields.hexDigit(fields.count) : undefined,
    };
  },
};

const VTG: Layout = {
  least: 4,
  whole: 8,
  read(fields, talker): VtgSentence {
    // The oldest form has the four numbers without their unit letters.
    const stride = fields.count === 4 && fields.text(2) !== "T" ? 1 : 2;
    return {
      type: "VTG",
      talker,
      bearing: fields.course(1),
      magneticBearing: fields.course(1 + stride),
      speed: fields.speed(1 + 2 * stride, KNOT) ?? fields.speed(1 + 3 * stride, KILOMETRE_PER_HOUR),
      mode: fields.letter(9),
    };
  },
};

function zoneMinutes(fields: Fields): number | undefined {
  const hours = fields.number(5);
  if (hours === undefined) return undefined;
  const minutes = Math.abs(hours) * 60 + Math.abs(fields.number(6) ?? 0);
  return fields.text(5)?.includes("-") ? 0 - minutes : minutes;
}

const ZDA: Layout = {
  least: 4,
  whole: 6,
  read: (fields, talker): ZdaSentence => ({
    type: "ZDA",
    talker,
    timeOfDayMs: fields.timeOfDay(1),
    date: fields.longDate(2),
    zoneMinutes: zoneMinutes(fields),
  }),
};

const GST: Layout = {
  least: 7,
  whole: 8,
  read: (fields, talker): GstSentence => ({
    type: "GST",
    talker,
    timeOfDayMs: fields.timeOfDay(1),
    rangeRms: fields.magnitude(2),
    semiMajorError: fields.magnitude(3),
    semiMinorError: fields.magnitude(4),
    orientation: fields.number(5),
    latitudeError: fields.magnitude(6),
    longitudeError: fields.magnitude(7),
    altitudeError: fields.magnitude(8),
  }),
};

/** `code` packs the type's three ASCII letters, the first one highest. */
export function layoutOf(code: number): Layout | undefined {
  switch (code) {
    case 0x475356:
      return GSV;
    case 0x475341:
      return GSA;
    case 0x524d43:
      return RMC;
    case 0x474741:
      return GGA;
    case 0x474c4c:
      return GLL;
    case 0x565447:
      return VTG;
    case 0x5a4441:
      return ZDA;
    case 0x475354:
      return GST;
    default:
      return undefined;
  }
}
