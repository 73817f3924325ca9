import { createDecoder } from "@ediza/nmea";
import { checkFunction } from "../check.js";
import { timerUntil } from "../clock.js";
import { LocationError } from "../error.js";
import {
  checkProviderOptions,
  type Provider,
  type ProviderContext,
  type ProviderOptions,
  RECEIVER,
  withDefaults,
} from "./provider.js";
import {
  keepConnected,
  type OpenStream,
  type Protocol,
  RECONNECT_OPTIONS,
  type ReconnectOptions,
} from "./reconnect.js";

export interface NmeaProviderOptions extends ProviderOptions, ReconnectOptions {}

/** A receiver that has been quiet for this long has said all it will about the epoch. */
export const EPOCH_QUIET_MS = 200;
/** More than the longest run of binary frames that receivers put between sentences. */
const MAX_FOREIGN_BYTES = 4096;

function nmeaProtocol(label: string, context: ProviderContext): Protocol {
  const decoder = createDecoder({ clock: context.clock });
  const quiet = timerUntil(context.signal, context.clock);
  const fail = (problem: string) => context.fail(new LocationError("source-failed", `${label} ${problem}.`));
  let bytesBeforeSentence = 0;
  decoder.on("fix", context.report);
  decoder.on("no-fix", () => fail("has no fix"));

  return {
    write(chunk) {
      quiet.set(EPOCH_QUIET_MS, decoder.flush);
      decoder.write(chunk);
      if (decoder.stats.sentences > 0) return;
      bytesBeforeSentence += chunk.length;
      if (bytesBeforeSentence > MAX_FOREIGN_BYTES)
        fail("sends data that is not NMEA. Check its baud rate and protocol");
    },
    close: decoder.close,
  };
}

export function nmeaProvider(
  name: string,
  label: string,
  open: OpenStream,
  options: NmeaProviderOptions,
): Provider {
  return {
    ...withDefaults(options, { name, ...RECEIVER }),
    start: keepConnected({ label, open, createProtocol: (context) => nmeaProtocol(label, context) }, options),
  };
}

/**
 * NMEA 0183 from any byte stream, such as Web Serial or Bluetooth. `open` is called again after every failure.
 *
 * @example
 * createNmeaProvider((signal) => createReadStream("/dev/rfcomm0", { signal }));
 */
export function createNmeaProvider(open: OpenStream, options: NmeaProviderOptions = {}): Provider {
  checkFunction("open", open);
  checkProviderOptions(options, RECONNECT_OPTIONS);
  return nmeaProvider("nmea", options.name ?? "nmea", open, options);
}
