import { FIELD_NAMES } from "../fields.js";
import { offsetNamedIn } from "./dates.js";
import { DETAILS_HEADER } from "./dialects.js";
import type { CsvColumn } from "./options.js";
import { isUnit } from "./units.js";

/** What a column holds. */
export type Role =
  | CsvColumn
  | "position"
  | "northSouth"
  | "eastWest"
  | "milliseconds"
  | "kind"
  | "trackId"
  | "trackLabel"
  | "trackDetails"
  | "segment"
  | "extras";

/** Spellings that tables use besides `FIELD_NAMES`, in lower case and without accents or separators. */
const TABLE_NAMES: Readonly<Partial<Record<Role, string>>> = {
  latitude:
    "latitude lat latitud latitudine breite breitengrad breedtegraad szerokosc breddegrad leveysaste sirka enlem широта 纬度 緯度 위도 y",
  longitude:
    "longitude lon lng long longitud longitudine lange laenge langengrad laengengrad lengtegraad długosc lengdegrad længdegrad pituusaste delka boylam долгота 经度 経度 經度 경도 x",
  position: "latlon latlng latlong latitudelongitude coordinates coords position location wkt geometry geom",
  northSouth: "ns",
  eastWest: "ew",
  time: "fixtime recordedat epoch unixtime unix ts zeitstempel datumzeit zeit uhrzeit horodatage heure hora ora tijd tid tidpunkt aika czas cas zaman время 时间 時間 시간 時刻 日時",
  date: "date datum fecha data day dato paivamaara tarih дата 日期 日付 날짜",
  milliseconds: "ms millisecond milliseconds",
  altitude:
    "height hohe hoehe altitud altura altitudine quota hoogte elevacion elevacao hojd høyde højde korkeus wysokosc vyska rakım yukseklik altitudeabovesealevel 고도 высота 海拔 高度 標高 z",
  speed:
    "spd sog geschwindigkeit vitesse velocidad velocita snelheid velocidade hastighet hastighed nopeus predkosc rychlost 속도 скорость 速度",
  bearing: "cog direction azimuth kurs richtung cap rumbo",
  heartRate: "herzfrequenz puls",
  temperature: "temperatur temperatura",
  waterTemperature: "water",
  name: "waypoint label nom nombre nome naam namn navn nimi nazwa nazev 이름 название имя 名称 名前",
  description: "beschreibung descripcion descrizione описание",
  comment: "comments notes note remarks kommentar",
  symbol: "icon",
  kind: "kind",
  trackId: "trackid trackfid trackno tracknumber",
  trackLabel: "tracklabel trackname",
  segment: "segment segmentid tracksegid",
  extras: "extras",
};

/** Words that qualify a column without changing what it holds. */
const QUALIFIER =
  /^(gps|gnss|location|position|pos|point|geo|utc|gmt|local|lcl|gnd|osd|custom|wgs|wgs84|84|decimal|dec|dd|in|enhanced|msl|amsl|ground|iso|iso8601|geographische|geograficzna|zemepisna|nadmorska)$/;

// A lower rank is a surer match.
const RANK_QUALIFIED = 50;
const RANK_LOCAL = 100;
const RANK_MENTIONED = 200;
const RANK_AXIS = 300;

export interface Header {
  role: Role;
  rank: number;
  /** Words of the header that may name its unit. */
  units: string[];
  isLocal: boolean;
  /** Milliseconds east of UTC, where the header names a zone. */
  offsetMs?: number | undefined;
}

let roles: Map<string, { role: Role; rank: number }> | undefined;

const plain = (text: string) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

function roleNamed(words: string[]): { role: Role; rank: number } | undefined {
  if (!roles) {
    roles = new Map();
    for (const [offset, table] of [[0, FIELD_NAMES] as const, [10, TABLE_NAMES] as const]) {
      for (const [role, names] of Object.entries(table)) {
        names.split(" ").forEach((name, index) => {
          roles!.set(plain(name), {
            role: role as Role,
            rank: /^[xyz]$/.test(name) ? RANK_AXIS : offset + index,
          });
        });
      }
    }
  }
  return roles.get(words.join(""));
}

const wordsOf = (text: string) =>
  plain(text.replace(/[a-z](?=[A-Z])|[A-Z](?=[A-Z][a-z]{2})/g, "$& ")).match(/[\p{L}\d]+/gu) ?? [];

/** What may be a unit in a remark such as `in km/h` or `ft MSL`: its words as one, and then each of them. */
export function unitsIn(remark: string): string[] {
  const words = (plain(remark).match(/[\p{L}\d]+/gu) ?? []).filter((word) => !QUALIFIER.test(word));
  return words.length > 0 ? [words.join(" "), ...words] : [];
}

function mentionedRole(words: string[]): Role | undefined {
  const mentions = (pattern: RegExp) => words.some((word) => pattern.test(word));
  if (mentions(/^(error|err|accuracy|sigma|std|delta|elapsed|fly|moving|total|zone|offset|dst|ref)$/))
    return undefined;
  if (mentions(/^(latitude|lat)$/)) return "latitude";
  if (mentions(/^(longitude|lon|lng|long)$/)) return "longitude";
  return mentions(/^(timestamp|datetime|time)$/) ? "time" : undefined;
}

/** What a header such as `GPS Speed (km/h)` or `alt_ft` stands for. */
export function readHeader(text: string): Header | undefined {
  if (text.length > 80) return undefined;
  if (text.toLowerCase() === DETAILS_HEADER)
    return { role: "trackDetails", rank: 0, units: [], isLocal: false };
  const bracketed = /[([（]([^)\]）]*)/.exec(text);
  const words = wordsOf(bracketed ? text.slice(0, bracketed.index) : text);
  const units = unitsIn(bracketed?.[1] ?? "");
  const offsetMs = offsetNamedIn(text);
  // A zone that is not known, such as (IST), is local too.
  const isLocal = offsetMs === undefined && (/local|\blcl\b/i.test(text) || /\([A-Z]{2,3}T\)/.test(text));

  let match = roleNamed(words);
  let penalty = isLocal ? RANK_LOCAL : 0;
  if (!match) {
    const unitWords =
      [2, 1].find((count) => words.length > count && isUnit(words.slice(-count).join(""))) ?? 0;
    if (unitWords > 0) units.push(words.splice(-unitWords).join(""));
    match = roleNamed(words);
  }
  if (!match) {
    match = roleNamed(words.filter((word) => !QUALIFIER.test(word)));
    penalty += RANK_QUALIFIED;
  }
  // Beside "Time UTC", a plain "Time" is local.
  if (offsetMs !== undefined && (match?.role === "time" || match?.role === "date")) penalty = -0.5;
  if (!match) {
    const role = words.join("") === "utc" ? "time" : mentionedRole(words);
    if (!role) return undefined;
    match = { role, rank: RANK_MENTIONED };
  }
  return { role: match.role, rank: match.rank + penalty, units, isLocal, offsetMs };
}
