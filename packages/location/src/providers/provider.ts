import { checkOptions } from "../check.js";
import type { Clock } from "../clock.js";
import type { Fix } from "../fix.js";
import type { ProviderProperties } from "../selection/criteria.js";

/** A provider's link to its manager for one run. Calls made after `signal` aborts are ignored. */
export interface ProviderContext {
  /** Aborts when nobody listens any more. Release the device then. */
  readonly signal: AbortSignal;
  readonly clock: Clock;
  /** The shortest interval that a listener wants at this moment. A source that polls reads it before each wait. */
  readonly intervalMs: number;
  report(fix: Fix): void;
  /** Says why there is no position for now. The next fix takes it back. */
  fail(reason: unknown): void;
  /** Says that no more fixes will come in this run. */
  end(): void;
}

/** A source of fixes, with the properties that criteria judge it by. */
export interface Provider extends ProviderProperties {
  /**
   * Milliseconds that it may be quiet before it counts as lost. Default 10,000. `Infinity` marks a source that speaks only
   * when it moves, whose latest fix therefore stands until the next.
   */
  silenceMs?: number;
  /** Called when the first listener arrives. An exception or a rejection counts as `context.fail`. */
  start(context: ProviderContext): void | Promise<void>;
}

/** Every built-in provider takes these in place of its own defaults. */
export type ProviderOptions = Partial<Omit<Provider, "start">>;

const PROPERTIES = [
  "name",
  "accuracy",
  "power",
  "altitude",
  "speed",
  "bearing",
  "cost",
  "enabled",
  "silenceMs",
] as const;

/** `own` names the options that this kind of provider takes beside the properties. */
export function checkProviderOptions<Options extends ProviderOptions>(
  options: Options,
  own: readonly (keyof Options & string)[] = [],
): void {
  checkOptions("options", options, [...PROPERTIES, ...own]);
}

export function withDefaults(
  options: ProviderOptions,
  defaults: Omit<Provider, "start">,
): Omit<Provider, "start"> {
  const given = PROPERTIES.filter((key) => options[key] !== undefined).map((key) => [key, options[key]]);
  return { ...defaults, ...Object.fromEntries(given) };
}

/** The properties of a satellite receiver. */
export const RECEIVER = {
  accuracy: "fine",
  power: "high",
  altitude: true,
  speed: true,
  bearing: true,
} as const;
