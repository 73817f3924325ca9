import type { ValueField } from "../fields.js";

export type Conversion = (value: number) => number;
type Measured = ValueField | "latitude" | "longitude";

const squeeze = (unit: string) =>
  unit
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s°/._-]|^deg(?=[cf]$)/g, "");
const same: Conversion = (value) => value;

function angle(unit: string): Conversion | undefined {
  if (unit === "e7") return (value) => value / 1e7;
  if (unit === "e6") return (value) => value / 1e6;
  if (unit === "semicircles") return (value) => (value * 180) / 2 ** 31;
  if (/^rad(ians)?$/.test(unit)) return (value) => (value * 180) / Math.PI;
  return /^(|deg|degrees?|true)$/.test(unit) ? same : undefined;
}

function length(unit: string): Conversion | undefined {
  if (/^(f|ft|feet|foot)$/.test(unit)) return (value) => value * 0.3048;
  if (unit === "km") return (value) => value * 1000;
  if (unit === "cm") return (value) => value / 100;
  if (unit === "mm") return (value) => value / 1000;
  // ExifTool's wording.
  if (unit === "mbelowsealevel") return (value) => 0 - Math.abs(value);
  return /^(m|м|meters?|metres?|masl|m(from)?msl|mabovesealevel)$/.test(unit) ? same : undefined;
}

function speed(unit: string): Conversion | undefined {
  if (/^(kmh|kph|kmph|kmhr|kmstd|kmu|kmt|кмч)$/.test(unit)) return (value) => value / 3.6;
  if (/^(mph|mih)$/.test(unit)) return (value) => value * 0.44704;
  if (/^(kn|kts?|knots?|knoten|nudos)$/.test(unit)) return (value) => (value * 1852) / 3600;
  if (/^(fts|fps)$/.test(unit)) return (value) => value * 0.3048;
  return /^(ms|mps|msec|ms1|met(er|re)spersecond|мс)$/.test(unit) ? same : undefined;
}

function temperature(unit: string): Conversion | undefined {
  if (/^(f|fahrenheit)$/.test(unit)) return (value) => ((value - 32) * 5) / 9;
  if (/^(k|kelvin)$/.test(unit)) return (value) => value - 273.15;
  return /^(c|celsius)$/.test(unit) ? same : undefined;
}

/** Converts `field` from `unit` to this package's unit. Undefined if that is no unit of the field. */
export function conversionFor(field: Measured, unit: string): Conversion | undefined {
  const name = squeeze(unit);
  switch (field) {
    case "latitude":
    case "longitude":
    case "bearing":
      return angle(name);
    case "altitude":
    case "accuracy":
    case "altitudeAccuracy":
    case "depth":
    case "geoidSeparation":
      return length(name);
    case "speed":
      return speed(name);
    case "temperature":
    case "waterTemperature":
      return temperature(name);
    default:
      return /^(bpm|rpm|spm|w|watts?|ms|s|sec)$/.test(name) ? same : undefined;
  }
}

export const isUnit = (word: string): boolean =>
  (["latitude", "altitude", "speed", "temperature", "power"] as const).some((field) =>
    conversionFor(field, word),
  );
