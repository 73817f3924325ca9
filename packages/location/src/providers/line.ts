import { checkAtLeast, checkFinite, checkObject, checkPositive } from "../check.js";
import { timerUntil } from "../clock.js";
import { checkPosition, type Position } from "../fix.js";
import { courseBetween, destination } from "../geodesy/geodesic.js";
import { type Provider, type ProviderOptions, RECEIVER, withDefaults } from "./provider.js";

/** A steady journey along a geodesic: to a place, where it ends, or on a bearing for ever. */
export type Line = {
  from: Position;
  /** m/s. */
  speed: number;
} & ({ to: Position } | { /** Degrees from true north on setting out. */ bearing: number });

export interface LineOptions extends ProviderOptions {
  /** Default 1000. */
  intervalMs?: number;
}

/**
 * A straight-line feed. It stands still while nobody listens.
 *
 * @example
 * createLineProvider({ from: { latitude: 46.5, longitude: 8 }, bearing: 90, speed: 1.4 });
 */
export function createLineProvider(line: Line, options: LineOptions = {}): Provider {
  checkObject("The line", line);
  checkPosition("The start", line.from);
  const from = { latitude: line.from.latitude, longitude: line.from.longitude };
  const speed = checkFinite("speed", checkAtLeast("speed", line.speed, 0));
  const intervalMs = checkFinite("intervalMs", checkPositive("intervalMs", options.intervalMs ?? 1000));
  const { bearing, distance: length } =
    "to" in line
      ? courseBetween(from, line.to)
      : { bearing: checkFinite("bearing", line.bearing), distance: Infinity };
  let steps = 0;

  return {
    ...withDefaults(options, { name: "line", ...RECEIVER, altitude: false, silenceMs: Infinity }),
    start({ signal, clock, report, end }) {
      const timer = timerUntil(signal, clock);
      step();

      function step(): void {
        const distance = Math.min(length, (speed * intervalMs * steps++) / 1000);
        if (distance === length) steps = 0;
        timer.set(intervalMs, step);
        report({ ...destination(from, { bearing, distance }), speed });
        if (distance === length) end();
      }
    },
  };
}
