import { invalidArgument } from "../check.js";
import { MAX_SENTENCE_BYTES } from "../decode/fields.js";
import { NmeaError } from "../error.js";
import {
  FIX_TYPES,
  type GgaSentence,
  type GllSentence,
  type GsaSentence,
  type GstSentence,
  type GsvSentence,
  type OtherSentence,
  QUALITIES,
  type RmcSentence,
  type Sentence,
  type VtgSentence,
  type ZdaSentence,
} from "../sentences.js";
import { KILOMETRE_PER_HOUR, KNOT } from "../units.js";
import * as format from "./format.js";

const GSA_SLOTS = 12;

/** Fields that later versions appended are left out when they are empty. */
function appended(...fields: string[]): string[] {
  return fields.slice(0, fields.findLastIndex((field) => field !== "") + 1);
}

function list<Item>(name: string, items: Item[]): Item[] {
  if (!Array.isArray(items)) throw invalidArgument(name, "an array", items);
  return items;
}

function rmc(sentence: RmcSentence): string[] {
  return [
    format.timeOfDay(sentence.timeOfDayMs),
    format.status(sentence.valid),
    format.position(sentence),
    format.magnitude("speed", sentence.speed, KNOT),
    format.decimal("bearing", sentence.bearing),
    format.shortDate(sentence.date),
    format.variation(sentence.magneticVariation),
    ...appended(
      format.letter("mode", sentence.mode),
      format.letter("navigationStatus", sentence.navigationStatus),
    ),
  ];
}

function gga(sentence: GgaSentence): string[] {
  return [
    format.timeOfDay(sentence.timeOfDayMs),
    format.position(sentence),
    format.named("quality", sentence.quality, QUALITIES, 0),
    format.integer("satellites", sentence.satellites, 2),
    format.decimal("hdop", sentence.hdop),
    format.decimal("altitude", sentence.altitude),
    "M",
    format.decimal("geoidSeparation", sentence.geoidSeparation),
    "M",
    format.magnitude("correctionAgeMs", sentence.correctionAgeMs, 1000),
    format.text("stationId", sentence.stationId),
  ];
}

function gll(sentence: GllSentence): string[] {
  return [
    format.position(sentence),
    format.timeOfDay(sentence.timeOfDayMs),
    format.status(sentence.valid),
    ...appended(format.letter("mode", sentence.mode)),
  ];
}

function gsa(sentence: GsaSentence): string[] {
  const ids = list("satelliteIds", sentence.satelliteIds);
  if (ids.length > GSA_SLOTS) throw invalidArgument("The number of satelliteIds", "at most 12", ids.length);
  return [
    format.letter("selection", sentence.selection),
    format.named("fixType", sentence.fixType, FIX_TYPES, 1),
    ...Array.from({ length: GSA_SLOTS }, (_, slot) => format.integer("A satellite id", ids[slot], 2, 1)),
    format.decimal("pdop", sentence.pdop),
    format.decimal("hdop", sentence.hdop),
    format.decimal("vdop", sentence.vdop),
    ...(sentence.systemId == null ? [] : [format.hexDigit("systemId", sentence.systemId)]),
  ];
}

function gsv(sentence: GsvSentence): string[] {
  return [
    format.integer("parts", sentence.parts ?? Number.NaN, 1),
    format.integer("part", sentence.part ?? Number.NaN, 1),
    format.integer("satellitesInView", sentence.satellitesInView, 2),
    ...list("satellites", sentence.satellites).flatMap((satellite) => [
      format.integer("A satellite id", satellite?.id ?? Number.NaN, 2, 1),
      format.integer("elevation", satellite.elevation, 2, -99),
      format.integer("azimuth", satellite.azimuth, 3),
      format.integer("snr", satellite.snr, 2),
    ]),
    ...(sentence.signalId == null ? [] : [format.hexDigit("signalId", sentence.signalId)]),
  ];
}

function vtg(sentence: VtgSentence): string[] {
  return [
    `${format.decimal("bearing", sentence.bearing)},T`,
    `${format.decimal("magneticBearing", sentence.magneticBearing)},M`,
    `${format.magnitude("speed", sentence.speed, KNOT)},N`,
    `${format.magnitude("speed", sentence.speed, KILOMETRE_PER_HOUR)},K`,
    ...appended(format.letter("mode", sentence.mode)),
  ];
}

function zda(sentence: ZdaSentence): string[] {
  return [
    format.timeOfDay(sentence.timeOfDayMs),
    format.longDate(sentence.date),
    format.zone(sentence.zoneMinutes),
  ];
}

function gst(sentence: GstSentence): string[] {
  return [
    format.timeOfDay(sentence.timeOfDayMs),
    format.magnitude("rangeRms", sentence.rangeRms),
    format.magnitude("semiMajorError", sentence.semiMajorError),
    format.magnitude("semiMinorError", sentence.semiMinorError),
    format.decimal("orientation", sentence.orientation),
    format.magnitude("latitudeError", sentence.latitudeError),
    format.magnitude("longitudeError", sentence.longitudeError),
    format.magnitude("altitudeError", sentence.altitudeError),
  ];
}

function fieldsOf(sentence: Sentence): string[] {
  switch (sentence?.type) {
    case "RMC":
      return rmc(sentence);
    case "GGA":
      return gga(sentence);
    case "GLL":
      return gll(sentence);
    case "GSA":
      return gsa(sentence);
    case "GSV":
      return gsv(sentence);
    case "VTG":
      return vtg(sentence);
    case "ZDA":
      return zda(sentence);
    case "GST":
      return gst(sentence);
    case "other":
      return list("fields", sentence.fields).map((field) => format.text("A field", field));
    default:
      throw invalidArgument(
        "The sentence's type",
        'RMC, GGA, GLL, GSA, GSV, VTG, ZDA, GST or "other"',
        (sentence as Partial<OtherSentence> | undefined)?.type,
      );
  }
}

function addressOf(sentence: Sentence): string {
  if (sentence.type === "other") {
    if (typeof sentence.address === "string" && /^[A-Z][A-Z0-9]{2,9}$/.test(sentence.address))
      return sentence.address;
    throw invalidArgument("address", "3 to 10 capitals and digits, such as PMTK220", sentence.address);
  }
  if (typeof sentence.talker === "string" && /^[A-OQ-Z][A-Z0-9]$/.test(sentence.talker))
    return sentence.talker + sentence.type;
  throw invalidArgument("talker", "two capitals that do not begin with P, such as GP", sentence.talker);
}

/**
 * One sentence with its checksum and CRLF.
 *
 * @example
 * encodeSentence({ type: "other", address: "PMTK220", fields: ["200"] }); // "$PMTK220,200*2C\r\n"
 */
export function encodeSentence(sentence: Sentence): string {
  const fields = fieldsOf(sentence);
  const body = [addressOf(sentence), ...fields].join(",");
  if (body.length > MAX_SENTENCE_BYTES) {
    throw new NmeaError(
      "limit-exceeded",
      `The sentence has ${body.length} bytes; the limit is ${MAX_SENTENCE_BYTES}.`,
    );
  }
  let checksum = 0;
  for (let at = 0; at < body.length; at++) checksum ^= body.charCodeAt(at);
  return `$${body}*${format.checksumText(checksum)}\r\n`;
}
