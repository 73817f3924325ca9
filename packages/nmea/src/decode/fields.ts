import { FIRST_RMC_YEAR } from "../units.js";

/** Between `$` and `*`. The standard allows 76; real receivers send several hundred. */
export const MAX_SENTENCE_BYTES = 1024;

const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const LOWER_CASE_BIT = 0x20;
const NORTH = 0x4e;
const SOUTH = 0x53;
const EAST = 0x45;
const WEST = 0x57;

/** 0 to 15, or -1 for any other byte. */
export function hexValue(byte: number): number {
  if (byte >= ZERO && byte <= ZERO + 9) return byte - ZERO;
  const letter = (byte | LOWER_CASE_BIT) - 0x61;
  return letter >= 0 && letter < 6 ? letter + 10 : -1;
}

/**
 * One sentence's bytes, read in place so that no field becomes a string. Field 0 is the address. A field that
 * is empty or missing reads as undefined; one that is wrong does too, and sets `fault`.
 */
export class Fields {
  readonly bytes = new Uint8Array(MAX_SENTENCE_BYTES);
  /** Field `i` runs from `starts[i]` to just before `starts[i + 1] - 1`. */
  readonly starts = new Uint16Array(MAX_SENTENCE_BYTES + 2);
  /** Fields after the address. */
  count = 0;
  fault: string | undefined;

  reject(index: number, expected: string): undefined {
    this.fault ??= `field ${index} is "${this.text(index) ?? ""}" where ${expected} belongs`;
    return undefined;
  }

  length(index: number): number {
    return index > this.count ? 0 : this.starts[index + 1]! - 1 - this.starts[index]!;
  }

  slice(start: number, end: number): string {
    let text = "";
    for (let at = start; at < end; at++) text += String.fromCharCode(this.bytes[at]!);
    return text;
  }

  text(index: number): string | undefined {
    const length = this.length(index);
    return length === 0 ? undefined : this.slice(this.starts[index]!, this.starts[index]! + length);
  }

  /** The first byte in upper case, or 0. */
  private initial(index: number): number {
    return this.length(index) === 0 ? 0 : this.bytes[this.starts[index]!]! & ~LOWER_CASE_BIT;
  }

  letter(index: number): string | undefined {
    const code = this.initial(index);
    if (code === 0) return undefined;
    return code >= 0x41 && code <= 0x5a ? String.fromCharCode(code) : this.reject(index, "a letter");
  }

  number(index: number): number | undefined {
    if (index > this.count) return undefined;
    const { bytes } = this;
    let at = this.starts[index]!;
    let end = this.starts[index + 1]! - 1;
    while (at < end && bytes[at] === SPACE) at++;
    if (at === end) return undefined;
    while (bytes[end - 1] === SPACE) end--;

    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    let digits = 0;
    let value = 0;
    let divisor = 0;
    for (; at < end; at++) {
      const digit = bytes[at]! - ZERO;
      if (digit >= 0 && digit <= 9) {
        value = value * 10 + digit;
        divisor *= 10;
        digits++;
      } else if (digit === POINT - ZERO && divisor === 0) divisor = 1;
      else return this.notNumber(index);
    }
    if (digits === 0 || digits > 30) return this.reject(index, "a number");
    if (divisor > 1) value /= divisor;
    return negative ? 0 - value : value;
  }

  /** Software that prints an unknown value as a float writes "nan". */
  private notNumber(index: number): undefined {
    return /^ *[+-]?nan *$/i.test(this.text(index)!) ? undefined : this.reject(index, "a number");
  }

  /** In m/s, from a field in `unit`. Phones say "unknown" with a negative speed. */
  speed(index: number, unit: number): number | undefined {
    const value = this.number(index);
    return value !== undefined && value >= 0 ? value * unit : undefined;
  }

  /** Degrees. -1 and numbers beyond a full turn, such as 999.9, say "unknown". */
  course(index: number): number | undefined {
    const value = this.number(index);
    return value !== undefined && value !== -1 && Math.abs(value) <= 360 ? value : undefined;
  }

  /** A number that cannot be negative, such as an error. */
  magnitude(index: number, unit = 1): number | undefined {
    const value = this.number(index);
    if (value === undefined) return undefined;
    return value >= 0 ? value * unit : this.reject(index, "a number of at least 0");
  }

  integer(index: number): number | undefined {
    const value = this.number(index);
    if (value === undefined || (value >= 0 && Number.isInteger(value))) return value;
    return this.reject(index, "a whole number");
  }

  hexDigit(index: number): number | undefined {
    if (this.length(index) !== 1) return this.integer(index);
    const value = hexValue(this.bytes[this.starts[index]!]!);
    return value >= 0 ? value : this.reject(index, "a hexadecimal digit");
  }

  /** The entry of `names` that the field's number picks, counting from `first`. Unknown numbers are no fault. */
  named<Name>(index: number, names: readonly Name[], first: number): Name | undefined {
    const value = this.integer(index);
    return value === undefined || value < first ? undefined : names[value - first];
  }

  /** `hhmmss.s` as milliseconds since midnight. */
  timeOfDay(index: number): number | undefined {
    const value = this.number(index);
    if (value === undefined) return undefined;
    const hours = Math.floor(value / 10_000);
    const minutes = Math.floor(value / 100) % 100;
    const seconds = value - hours * 10_000 - minutes * 100;
    // Second 60 is a leap second.
    if (value < 0 || hours > 23 || minutes > 59 || seconds >= 61)
      return this.reject(index, "a time (hhmmss)");
    return (hours * 60 + minutes) * 60_000 + Math.round(seconds * 1000);
  }

  /** `ddmmyy` as the epoch ms of its midnight. */
  shortDate(index: number): number | undefined {
    const value = this.integer(index);
    if (value === undefined) return undefined;
    const year = FIRST_RMC_YEAR + ((value + 100 - (FIRST_RMC_YEAR % 100)) % 100);
    return this.midnight(index, year, Math.floor(value / 100) % 100, Math.floor(value / 10_000));
  }

  /** `dd,mm,yyyy` as the epoch ms of its midnight. Some receivers send two digits of the year. */
  longDate(index: number): number | undefined {
    const day = this.integer(index);
    const month = this.integer(index + 1);
    let year = this.integer(index + 2);
    if (day === undefined || month === undefined || year === undefined) return undefined;
    if (year < 100) year += year < FIRST_RMC_YEAR % 100 ? 2000 : 1900;
    return this.midnight(index, year, month, day);
  }

  private midnight(index: number, year: number, month: number, day: number): number | undefined {
    // Receivers that do not know the date yet send zeros.
    if (day === 0 && month === 0) return undefined;
    const time = Date.UTC(year, month - 1, day);
    const real = year <= 9999 && month >= 1 && month <= 12 && day >= 1;
    return real && (day <= 28 || time < Date.UTC(year, month, 1)) ? time : this.reject(index, "a date");
  }

  /** A receiver that is not `valid` may send an impossible placeholder, which reads as undefined. */
  latitude(index: number, valid: boolean): number | undefined {
    return this.coordinate(index, valid, 90, NORTH, SOUTH);
  }

  longitude(index: number, valid: boolean): number | undefined {
    return this.coordinate(index, valid, 180, EAST, WEST);
  }

  /** Degrees followed by `E` or `W`. */
  variation(index: number): number | undefined {
    const value = this.number(index);
    return value !== undefined && this.initial(index + 1) === WEST ? 0 - Math.abs(value) : value;
  }

  private coordinate(
    index: number,
    valid: boolean,
    limit: number,
    positive: number,
    negative: number,
  ): number | undefined {
    const value = this.magnitude(index);
    if (value === undefined) return undefined;
    const wholeDegrees = Math.floor(value / 100);
    const minutes = value - wholeDegrees * 100;
    const degrees = wholeDegrees + minutes / 60;
    // Exactly 60 minutes comes from receivers that round without carrying.
    if (minutes > 60 || degrees > limit) {
      return valid ? this.reject(index, `degrees and minutes up to ${limit}°`) : undefined;
    }
    const hemisphere = this.initial(index + 1);
    if (hemisphere === positive) return degrees;
    if (hemisphere === negative) return 0 - degrees;
    return valid ? this.reject(index + 1, "a hemisphere") : undefined;
  }
}
