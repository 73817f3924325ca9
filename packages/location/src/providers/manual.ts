import { cleanFix, type Fix } from "../fix.js";
import { parseGeoCommand } from "./geo-command.js";
import {
  checkProviderOptions,
  type Provider,
  type ProviderContext,
  type ProviderOptions,
  RECEIVER,
  withDefaults,
} from "./provider.js";

export interface ManualProvider extends Provider {
  /** Moves it. The fix stands until the next, so a listener that comes later gets it too. */
  push(fix: Fix): void;
  /** Moves it with `geo fix <longitude> <latitude> [<altitude> [<satellites> [<knots>]]]` or `geo nmea <sentence>`. */
  command(line: string): void;
  /** Makes it unavailable until the next fix. */
  fail(reason: unknown): void;
}

/**
 * A provider that is wherever you say, for tests, typed positions and fixes that arrive by other roads.
 *
 * @example
 * createManualProvider().command("geo fix 8.0 46.5 2100");
 */
export function createManualProvider(options: ProviderOptions = {}): ManualProvider {
  checkProviderOptions(options);
  const runs = new Set<ProviderContext>();
  let tell: ((context: ProviderContext) => void) | undefined;

  function become(state: (context: ProviderContext) => void): void {
    tell = state;
    for (const context of [...runs]) state(context);
  }

  function push(fix: Fix): void {
    const clean = cleanFix("The fix", fix);
    become((context) => context.report(clean));
  }

  return {
    ...withDefaults(options, { name: "manual", ...RECEIVER, power: "low", silenceMs: Infinity }),
    start(context) {
      runs.add(context);
      context.signal.addEventListener("abort", () => runs.delete(context), { once: true });
      tell?.(context);
    },
    push,
    command: (line) => push(parseGeoCommand(line)),
    fail: (reason) => become((context) => context.fail(reason)),
  };
}
