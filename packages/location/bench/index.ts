import { deepStrictEqual } from "node:assert";
import { createProximityMonitor, distanceBetween, type Fix, type ProximityAlert } from "@ediza/location";

const ROUNDS = 9;
const FIXES = 20_000;
const CHECKED_FIXES = 500;

/** Park and Miller's generator, so that every run has the same alerts. */
let seed = 1;
function random(): number {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed / 2_147_483_647;
}

/** Anywhere in a box about the size of the Alps, 440 by 770 km. */
const anywhere = () => ({ latitude: 44 + 4 * random(), longitude: 6 + 10 * random() });

/** A winding drive at 25 m/s with a fix a second. */
function drive(): Fix[] {
  const fix = { latitude: 46, longitude: 11, accuracy: 10 };
  return Array.from({ length: FIXES }, (_, second) => {
    const heading = second / 4000 + Math.sin(second / 100);
    fix.latitude += (25 / 111_000) * Math.cos(heading);
    fix.longitude += (25 / 77_000) * Math.sin(heading);
    return { ...fix };
  });
}

function setUp(count: number) {
  const alerts = Array.from({ length: count }, () => ({ ...anywhere(), radius: 50 + 200 * random() }));
  const monitor = createProximityMonitor();
  const inside = new Set<ProximityAlert>();
  monitor.on("enter", ({ alert }) => inside.add(alert));
  monitor.on("exit", ({ alert }) => inside.delete(alert));
  for (const alert of alerts) monitor.add(alert);
  return { alerts, monitor, inside };
}

type Setup = ReturnType<typeof setUp>;

function checkAgainstScan({ alerts, monitor, inside }: Setup, fixes: Fix[]): void {
  for (let index = 0; index < fixes.length; index += fixes.length / CHECKED_FIXES) {
    const fix = fixes[index]!;
    monitor.update(fix);
    const near = alerts.filter((alert) => Math.abs(alert.latitude - fix.latitude) < 0.003);
    deepStrictEqual(inside, new Set(near.filter((alert) => distanceBetween(fix, alert) <= alert.radius)));
  }
}

function microsecondsPerFix({ monitor }: Setup, fixes: Fix[]): number {
  const before = process.cpuUsage();
  for (const fix of fixes) monitor.update(fix);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / fixes.length;
}

const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1]!;
const setups = [setUp(1000), setUp(100_000)];
const journeys = {
  "along a drive": drive(),
  "scattered at random": Array.from({ length: FIXES }, () => ({ ...anywhere(), accuracy: 10 })),
};

console.log(`Proximity, with all alerts in the same area (CPU time, median of ${ROUNDS})`);
for (const [name, fixes] of Object.entries(journeys)) {
  for (const setup of setups) checkAgainstScan(setup, fixes);
  const rounds = Array.from({ length: ROUNDS }, () =>
    setups.map((setup) => microsecondsPerFix(setup, fixes)),
  );
  const [few, many] = setups.map((_, side) => median(rounds.map((round) => round[side]!))) as [
    number,
    number,
  ];
  console.log(
    `  Fixes ${name}: ${few.toFixed(2)} µs against 1,000 alerts, ${many.toFixed(2)} µs against 100,000`,
  );
  console.log(`    ${(many / few).toFixed(1)}x the time (target: at most 3x)`);
}
