import { expect, it } from "vitest";
import { createBrowserProvider } from "../src/browser/index.js";
import * as location from "../src/index.js";
import { createGpsdProvider, createSerialProvider, createTcpProvider } from "../src/node/index.js";
import { failure, HUT, phone } from "./rig.js";

const takers = {
  selectProvider: (options) => location.selectProvider([], {}, options),
  criteria: (criteria) => location.selectProvider([], criteria),
  createLocationManager: location.createLocationManager,
  coarsening: (coarsening) => location.createLocationManager({ coarsening }),
  subscribe: (request) => phone().manager.subscribe(request),
  monitorProximity: (request) => phone().manager.monitorProximity(request),
  createProximityMonitor: location.createProximityMonitor,
  createManualProvider: location.createManualProvider,
  createLineProvider: (options) => location.createLineProvider({ from: HUT, bearing: 0, speed: 1 }, options),
  createReplayProvider: (options) => location.createReplayProvider([HUT], options),
  createNmeaProvider: (options) => location.createNmeaProvider(() => {}, options),
  createSerialProvider: (options) => createSerialProvider("gps", options),
  createTcpProvider,
  createGpsdProvider,
  createBrowserProvider,
  formatCoordinate: (options) => location.formatCoordinate(1, options),
  formatPosition: (options) => location.formatPosition(HUT, options),
  parseCoordinate: (options) => location.parseCoordinate("1", options),
};

it.each(Object.entries(takers))("%s refuses an unknown option, and what is no object", (_, take) => {
  expect(() => take({ timeout: 5 })).toThrow(failure("invalid-argument", 'cannot hold "timeout", only'));
  for (const options of [null, "fine", []])
    expect(() => take(options)).toThrow(failure("invalid-argument", "must be an object"));
});

it.each([
  [() => phone().manager.getCurrent({ timeout: 5 }), 'cannot hold "timeout"'],
  [() => phone().manager.subscribe({ signal: new AbortController() }), "signal must be"],
  [() => location.createLocationManager({ clock: Date }), "clock must be"],
  [() => location.createLocationManager({ coarsening: { random: 0.5 } }), "random must be"],
  [() => location.createProximityMonitor().update({ ...HUT, accuracy: "900" }), "accuracy must be"],
  [() => location.createLineProvider({ from: HUT, to: HUT, bearing: 0, speed: 1 }), "not both"],
  [() => location.createReplayProvider({ tracks: [{ points: [HUT] }] }), "a document with tracks"],
  [() => location.createReplayProvider([HUT], { loop: "false" }), "loop must be"],
  [() => createBrowserProvider({ geolocation: {} }), "watchPosition"],
  [() => location.destination(HUT), "The leg must be"],
  [() => location.formatGeoUri({ ...HUT, label: 5 }), "label must be text"],
  [() => location.formatGeoUri({ ...HUT, altitude: 1e30 }), "altitude must be"],
])("names a wrong argument (%#)", async (call, message) => {
  await expect(async () => call()).rejects.toEqual(failure("invalid-argument", message));
});
