import fc from "fast-check";
import { expect, it } from "vitest";
import { createProximityMonitor, destination, distanceBetween } from "../src/index.js";
import { failure, fakeClock, HUT, north, phone, settle } from "./rig.js";

function log(monitor) {
  const events = [];
  for (const name of ["enter", "exit", "expire"])
    monitor.on(name, ({ alert }) => events.push(`${name}${alert.id ?? ""}`));
  return events;
}

function watch(alert) {
  const clock = fakeClock();
  const monitor = createProximityMonitor({ clock });
  return { clock, monitor, events: log(monitor), remove: monitor.add({ ...HUT, radius: 100, ...alert }) };
}

it.each([
  ["a first fix outside", {}, [500, 101], ""],
  ["a first fix inside", {}, [99, 0], "enter"],
  ["jitter at the edge", {}, [99, 101, 99, 101], "enter exit enter exit"],
  ["jitter with hysteresis", { hysteresis: 20 }, [110, 99, 101, 99, 119, 121, 110], "enter exit"],
  ["a jump to far away", {}, [0, 3_000_000], "enter exit"],
  ["state from before a restart", { inside: true }, [0, 500], "exit"],
])("%s", (_, alert, walk, expected) => {
  const { monitor, events } = watch(alert);
  for (const metres of walk) monitor.update(north(metres));
  expect(events.join(" ")).toBe(expected);
});

it("counts a fix as inside within its own accuracy", () => {
  const { monitor, events } = watch();
  monitor.update(north(900, { accuracy: 899 }));
  expect(events).toEqual([]);
  monitor.update(north(900, { accuracy: 901 }));
  expect(events).toEqual(["enter"]);
});

it("expires with no exit, even after more than a timer can count", () => {
  const month = 31 * 86_400_000;
  const { monitor, clock, events } = watch({ expiresInMs: month });
  clock.advance(month - 1);
  monitor.update(HUT);
  clock.advance(1);
  monitor.update(north(500));
  expect([events, monitor.size]).toEqual([["enter", "expire"], 0]);
});

it("is silent once removed", () => {
  const { monitor, clock, events, remove } = watch({ expiresInMs: 5 });
  monitor.update(HUT);
  remove();
  monitor.update(north(500));
  monitor.update(HUT);
  expect([events, clock.timers.size]).toEqual([["enter"], 0]);
});

it("tests a new alert against a fix of the last five minutes", async () => {
  const { monitor, clock, events } = watch({ radius: 1 });
  monitor.update(north(10));
  for (const id of [1, 2]) {
    clock.advance(300_000);
    monitor.add({ ...HUT, radius: 50, id });
    await settle();
  }
  expect(events).toEqual(["enter1"]);
});

it("agrees with testing every alert, at the poles and the antimeridian too", () => {
  const offset = fc.record({
    bearing: fc.nat(359),
    share: fc.nat(200),
    size: fc.integer({ min: 1, max: 150 }),
  });
  const centre = fc.record({
    latitude: fc.constantFrom(-90, -89.99, 0, 46.5, 85, 90),
    longitude: fc.constantFrom(-180, -179.9999, 0, 180),
  });
  const several = fc.array(offset, { minLength: 15, maxLength: 15 });
  fc.assert(
    fc.property(
      centre,
      fc.constantFrom(0.1, 20, 3000, 90_000),
      several,
      several,
      (origin, scale, places, walk) => {
        const at = ({ bearing, share }) => destination(origin, { bearing, distance: share * scale });
        const monitor = createProximityMonitor();
        const inside = new Set();
        monitor.on("enter", ({ alert }) => inside.add(alert));
        monitor.on("exit", ({ alert }) => inside.delete(alert));
        const alerts = places.map((place) => ({ ...at(place), radius: place.size * scale }));
        for (const alert of alerts) monitor.add(alert);
        for (const step of walk) {
          const fix = { ...at(step), accuracy: (step.size * scale) / 2 };
          monitor.update(fix);
          expect(alerts.map((alert) => inside.has(alert))).toEqual(
            alerts.map((alert) => distanceBetween(fix, alert) <= Math.max(alert.radius, fix.accuracy)),
          );
        }
      },
    ),
    { seed: 5, numRuns: 300, endOnFailure: true },
  );
});

it("runs a manager's source only while it has an alert and fine permission", () => {
  const { manager, gps, clock } = phone();
  const monitor = manager.monitorProximity();
  const events = log(monitor);
  expect(gps.running).toBe(false);
  monitor.add({ ...HUT, radius: 10_000, expiresInMs: 5000 });
  manager.setPermission("coarse");
  expect(gps.running).toBe(false);
  manager.setPermission("fine");
  gps.report();
  clock.advance(5000);
  expect([events, gps.running]).toEqual([["enter", "expire"], false]);
});

it("starts from a manager's last known fix", async () => {
  const { manager, gps, listen } = phone();
  listen();
  gps.report();
  const monitor = manager.monitorProximity();
  monitor.add({ ...HUT, radius: 10 });
  const events = log(monitor);
  await settle();
  expect(events).toEqual(["enter"]);
});

it("names a wrong alert", () => {
  expect(() => watch({ radius: 0 })).toThrow(failure("invalid-argument", "radius"));
  expect(() => watch({ latitude: 100 })).toThrow(failure("invalid-coordinate", "The alert's latitude"));
});
