import { createLocationManager, type Fix, type Provider, parsePosition } from "@ediza/location";
import { createGpsdProvider, createSerialProvider, createTcpProvider } from "@ediza/location/node";
import { HyperlapseError } from "../failure.js";
import { parseAddress } from "./address.js";

const FIRST_FIX_MS = 10_000;

function typedPosition(text: string): Provider {
  try {
    const position = parsePosition(text);
    // Coarse, so that any working receiver is preferred.
    return { name: text, accuracy: "coarse", power: "low", start: ({ report }) => report(position) };
  } catch (cause) {
    const forms = "gpsd, gpsd://HOST:PORT, tcp://HOST:PORT, serial:PATH or a position such as 37.68,-119.17";
    throw new HyperlapseError("bad-location", `--location takes ${forms}. ${(cause as Error).message}`, {
      cause,
    });
  }
}

function providerFor(name: string): Provider {
  if (name.toLowerCase() === "gpsd") return createGpsdProvider({ name });
  const [, path, baud] = /^serial:(.+?)(?:,baud=(\d+))?$/i.exec(name) ?? [];
  if (path) return createSerialProvider(path, { name, baudRate: baud ? Number(baud) : undefined });
  const gpsd = parseAddress(name, "gpsd", 2947);
  if (gpsd) return createGpsdProvider({ name, ...gpsd });
  const tcp = parseAddress(name, "tcp", 10110);
  return tcp ? createTcpProvider({ name, ...tcp }) : typedPosition(name);
}

/** Follows the best of the sources. A shoot goes on without one, and then logs no location. */
export async function followLocation(sources: string[], note: (text: string) => void) {
  const manager = createLocationManager({ providers: [...new Set(sources)].map(providerFor) });
  let latest: Fix | undefined;
  if (sources.length > 0) {
    const subscription = manager.subscribe({ criteria: { accuracy: "fine" } });
    subscription.on("fix", (fix) => {
      latest = fix;
    });
    subscription.on("change", ({ message, provider }) => {
      if (provider === null) latest = undefined;
      note(`Location: ${message}`);
    });
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, FIRST_FIX_MS);
      subscription.on("fix", () => resolve(clearTimeout(timer)));
    });
    if (!latest) note("Warning: There is no location yet. Frames are logged without one until it comes.");
  }
  return { current: () => latest, close: () => manager.close() };
}
