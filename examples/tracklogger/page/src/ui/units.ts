export interface Quantity {
  value: string;
  unit: string;
}

interface Units {
  /** Along the ground: the small unit for short ones. */
  distance(metres: number): Quantity;
  /** Always in the small unit, as for altitude and accuracy. */
  height(metres: number): Quantity;
  speed(metresPerSecond: number): Quantity;
  small: { name: string; metres: number };
  large: { name: string; metres: number };
}

const METRIC = { small: { name: "m", metres: 1 }, large: { name: "km", metres: 1000 }, speed: "km/h" };
const IMPERIAL = {
  small: { name: "ft", metres: 0.3048 },
  large: { name: "mi", metres: 1609.344 },
  speed: "mph",
};

export function createUnits({ imperial, locale }: { imperial: boolean; locale?: string }): Units {
  const { small, large, speed } = imperial ? IMPERIAL : METRIC;
  const byDigits = [0, 1, 2].map(
    (digits) =>
      new Intl.NumberFormat(locale, { minimumFractionDigits: digits, maximumFractionDigits: digits }),
  );
  const quantity = (amount: number, digits: 0 | 1 | 2, unit: string) => ({
    // Adding 0 turns the -0 of a small negative altitude into 0.
    value: byDigits[digits]!.format(Number(amount.toFixed(digits)) + 0),
    unit,
  });
  const height = (metres: number) => quantity(metres / small.metres, 0, small.name);
  return {
    small,
    large,
    height,
    distance(metres) {
      if (Math.round(metres / small.metres) < 1000) return height(metres);
      const amount = metres / large.metres;
      return quantity(amount, amount < 9.995 ? 2 : amount < 99.95 ? 1 : 0, large.name);
    },
    speed(metresPerSecond) {
      const amount = (metresPerSecond * 3600) / large.metres;
      return quantity(amount, amount < 99.95 ? 1 : 0, speed);
    },
  };
}

export function inWords({ value, unit }: Quantity): string {
  return `${value}\u00a0${unit}`;
}

export function duration(ms: number): Quantity {
  const seconds = Math.round(ms / 1000);
  if (seconds < 60) return { value: String(seconds), unit: "s" };
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return { value: String(minutes), unit: "min" };
  if (minutes >= 72 * 60) return { value: String(Math.round(minutes / (24 * 60))), unit: "days" };
  return { value: `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`, unit: "h" };
}

const COMPASS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

export function compassPoint(bearing: number): string {
  return COMPASS.at(Math.round(bearing / 45) % 8)!;
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString()} ${noun}${amount === 1 ? "" : "s"}`;
}

const dates = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });
const times = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });

export const dateOf = (time: number): string => dates.format(time);
export const timeOf = (time: number): string => times.format(time);
export const dateAndTimeOf = (time: number): string => `${dateOf(time)}, ${timeOf(time)}`;
