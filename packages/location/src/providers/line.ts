import { checkAtLeast, checkFinite, checkObject, checkPositive } from "../check.js";
import { timerUntil } from "../clock.js";
import { LocationError } from "../error.js";
import { checkPosition, type Position } from "../fix.js";
import { courseBetween, destination } from "../geodesy/geodesic.js";
import {
  checkProviderOptions,
  type Provider,
  type ProviderOptions,
  RECEIVER,
  withDefaults,
} from "./provider.js";

/** A steady journey along a geodesic: to a place, where it ends, or on a bearing for ever. */
export type StraightLine = {
  from: Position;
  /** m/s. */
  speed: number;
} & ({ to: Position } | { /** Degrees from true north on setting out. */ bearing: number });

export interface LineProviderOptions extends ProviderOptions {
  /** Between fixes. Default 1000. */
  intervalMs?: number;
}

/**
 * A straight-line feed. It stands still while nobody listens.
 *
 * @example
 * createLineProvider({ from: { latitude: 46.5, longitude: 8 }, bearing: 90, speed: 1.4 });
 */
export function createLineProvider(line: StraightLine, options: LineProviderOptions = {}): Provider {
  checkObject("The line", line);
  checkProviderOptions(options, ["intervalMs"]);
  const { to, bearing: heading } = line as Partial<{ to: Position; bearing: number }>;
  if ((to == null) === (heading == null))
    throw new LocationError("invalid-argument", "The line needs either to or bearing, and not both.");
  checkPosition("The start", line.from);
  const from = { latitude: line.from.latitude, longitude: line.from.longitude };
  const speed = checkFinite("speed", checkAtLeast("speed", line.speed, 0));
  const intervalMs = checkFinite("intervalMs", checkPositive("intervalMs", options.intervalMs ?? 1000));
  const { bearing, distance: length } =
    to != null ? courseBetween(from, to) : { bearing: checkFinite("bearing", heading!), distance: Infinity };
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
