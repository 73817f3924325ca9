import { checkMethods } from "../check.js";
import { LocationError } from "../error.js";
import type { Fix } from "../fix.js";
import {
  checkProviderOptions,
  type Provider,
  type ProviderOptions,
  RECEIVER,
  withDefaults,
} from "../providers/provider.js";

interface BrowserPosition {
  timestamp: number;
  coords: Record<"latitude" | "longitude" | "accuracy", number> &
    Record<"altitude" | "altitudeAccuracy" | "heading" | "speed", number | null>;
}

/** The part of `navigator.geolocation` that is used. Cordova's and React Native's modules have it too. */
export interface GeolocationApi {
  watchPosition(
    onPosition: (position: BrowserPosition) => void,
    onError: (error: { code: number; message: string }) => void,
    options: { enableHighAccuracy: boolean; maximumAge: number },
  ): number;
  clearWatch(id: number): void;
}

export interface BrowserProviderOptions extends ProviderOptions {
  /** Default `navigator.geolocation`. */
  geolocation?: GeolocationApi;
}

const DENIED = 1;
const TIMED_OUT = 3;

function toFix({ coords, timestamp }: BrowserPosition): Fix {
  return {
    latitude: coords.latitude,
    longitude: coords.longitude,
    time: Number(timestamp),
    accuracy: coords.accuracy,
    altitude: coords.altitude ?? undefined,
    altitudeAccuracy: coords.altitudeAccuracy ?? undefined,
    speed: coords.speed ?? undefined,
    // At rest there is no heading, though some platforms then send 0.
    bearing: coords.speed === 0 ? undefined : (coords.heading ?? undefined),
  };
}

function toError(cause: { code: number; message: string }): LocationError {
  if (cause.code === DENIED) {
    const insecure = (globalThis as { isSecureContext?: boolean }).isSecureContext === false;
    const advice = insecure
      ? "Open the page over HTTPS or on localhost."
      : "Allow it in the site's settings.";
    return new LocationError("permission-denied", `The browser refuses to give its location. ${advice}`, {
      cause,
    });
  }
  const message = `The browser cannot find its position${cause.message ? `: ${cause.message}` : "."}`;
  return new LocationError(cause.code === TIMED_OUT ? "timeout" : "source-failed", message, { cause });
}

/** The browser's geolocation. With `accuracy: "coarse"` it asks for the low-power kind, which leaves GPS off. */
export function createBrowserProvider(options: BrowserProviderOptions = {}): Provider {
  checkProviderOptions(options, ["geolocation"]);
  checkMethods("geolocation", options.geolocation, ["watchPosition", "clearWatch"]);
  const enableHighAccuracy = options.accuracy !== "coarse";
  const properties = enableHighAccuracy ? RECEIVER : ({ accuracy: "coarse", power: "low" } as const);
  return {
    ...withDefaults(options, { name: "browser", ...properties, silenceMs: Infinity }),
    start({ signal, report, fail }) {
      const geolocation =
        options.geolocation ??
        (globalThis as { navigator?: { geolocation?: GeolocationApi } }).navigator?.geolocation;
      if (!geolocation) {
        throw new LocationError(
          "source-failed",
          "There is no navigator.geolocation here. Pass one as the geolocation option.",
        );
      }
      const id = geolocation.watchPosition(
        (position) => report(toFix(position)),
        (error) => fail(toError(error)),
        { enableHighAccuracy, maximumAge: 0 },
      );
      signal.addEventListener("abort", () => geolocation.clearWatch(id), { once: true });
    },
  };
}
