import { framePosition, MotorError, openCarriage, planShoot, runShoot } from "../../src/index.js";
import { createVirtualClock, simulateRig } from "../../src/simulator/index.js";
import { createRandom } from "../../src/simulator/wire.js";
import { CONTROLLERS, rigFor } from "./rigs.js";

const FRAMES = 5;

/** The smallest value in the range for which `works` holds. */
function least(low, high, works) {
  while (high - low > 1e-4 * high) {
    const middle = (low + high) / 2;
    if (works(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** A shoot at the shortest interval, between the tightest travel limits, that the planner accepts. */
function drawPlan(type, random) {
  const chance = (probability) => random() < probability;
  const crc = chance(0.5);
  const mode = chance(0.3) ? "continuous" : "shoot-move-shoot";
  const controller = {
    smc: { crcForCommands: crc, crcForResponses: crc, commandTimeoutMs: chance(0.5) ? 1000 : 0 },
    tic: { crcForCommands: crc, crcForResponses: crc, ...(chance(0.5) && { deviceNumber: 14 }) },
  }[type];
  const hasOutput = type === "nmx" || (type === "grbl" && mode !== "continuous");
  const base = rigFor(type, {
    controller: { ...controller, echo: chance(0.1) },
    reversed: chance(0.3),
    settleMs: 100,
    camera: { type: hasOutput ? "controller" : "none" },
  });
  const distance = (chance(0.3) ? -1 : 1) * (type === "smc" ? 0.01 : 0.04) * (0.5 + random());
  const ease = chance(0.3) ? 0.3 : 0;
  const plan = (intervalMs, min, max) => {
    const request = { frames: FRAMES, intervalMs, exposureMs: 100, start: 0, distance, mode };
    return planShoot({ ...base, travel: { min: -min, max } }, { ...request, easeIn: ease, easeOut: ease });
  };
  const fits = (...args) => plan(...args).problems.every(({ code }) => code === "too-slow");
  const intervalMs = least(100, 20_000, (value) => fits(value, 0.5, 0.5));
  const min = least(0, 0.5, (value) => fits(intervalMs, value, 0.5));
  const max = least(0, 0.5, (value) => fits(intervalMs, min, value));
  return plan(intervalMs, min * 1.001, max);
}

function drawFaults(random, durationMs) {
  const sometimes = (probability, low, high) =>
    random() < probability ? low * (high / low) ** random() : undefined;
  const wire = () => ({
    drop: sometimes(0.3, 1e-4, 1e-2),
    corrupt: sometimes(0.3, 1e-4, 1e-2),
    split: sometimes(0.4, 0.02, 0.5),
    late: sometimes(0.3, 1e-3, 5e-2),
    lateMs: 50 + 700 * random(),
  });
  const events = ["restart", "unplug", "silent unplug", "sag", "none", "none", "none", "none"];
  return {
    toController: wire(),
    toHost: wire(),
    event: events[Math.floor(random() * events.length)],
    eventAtMs: random() * durationMs,
    speedError: (2 * random() - 1) * 0.02,
  };
}

/** Runs one seeded shoot, and reports what the program said beside what the simulator saw. */
export async function runFaultyShoot(seed) {
  const random = createRandom(seed);
  const type = CONTROLLERS[seed % CONTROLLERS.length];
  const plan = drawPlan(type, random);
  const faults = drawFaults(random, plan.durationMs);
  const { event, speedError, toController, toHost } = faults;
  const clock = createVirtualClock();
  // A nearly flat pack with a high resistance, small enough to run down within the shoot.
  const flat = { charge: 0.1, capacityMah: plan.battery.usedMah * (2 + 10 * random()), resistanceOhms: 2 };
  const battery = event === "sag" ? flat : {};
  const simulator = simulateRig(plan.rig, { clock, battery, speedError });

  let atEvent;
  const strike = () => {
    if (event === "none" || event === "sag") return;
    atEvent = simulator.truth();
    if (event === "restart") simulator.restart();
    else simulator.unplug({ silent: event === "silent unplug" });
  };
  const frames = [];
  const camera = (frame) => {
    const { position, speed } = simulator.truth();
    frames.push({ ...frame, planned: framePosition(plan, frame.index), truth: { position, speed } });
  };

  let carriage;
  let error;
  let timer;
  const warnings = [];
  try {
    carriage = await clock.run(
      openCarriage(simulator.connect({ toController, toHost, seed }), plan.rig, { clock, position: 0 }),
    );
    timer = clock.setTimeout(strike, faults.eventAtMs);
    await clock.run(runShoot(carriage, plan, { camera, onWarning: ({ code }) => warnings.push(code) }));
  } catch (thrown) {
    error = thrown;
  }
  clock.clearTimeout(timer);
  const atEnd = simulator.truth();
  // The program is gone from here on, so only the controller decides whether the motor moves.
  simulator.unplug({ silent: true });
  await clock.advance(30_000);
  const later = simulator.truth();
  const unplugged = atEvent !== undefined && event !== "restart";
  return {
    seed,
    type,
    plan,
    faults,
    frames,
    warnings,
    error,
    atEvent,
    atEnd,
    later,
    whileLinked: unplugged ? atEvent : atEnd,
  };
}

/** What each ending needs to have happened, where only one thing can cause it. */
const TRUE_CAUSES = { "controller-restarted": "restart", "low-battery": "sag" };

/** Each promise that a shoot broke, going by what the simulator saw. */
export function findBreaches({ type, plan, faults, frames, warnings, error, atEnd, later, whileLinked }) {
  const { travel, camera } = plan.rig;
  const noisy = [faults.toController, faults.toHost].some(
    ({ drop, corrupt, late }) => drop || corrupt || late,
  );
  const claimsStandstill = !error?.mayBeRunning;
  const counted = type !== "smc" && plan.request.mode === "shoot-move-shoot";
  const step = 0.001 / 40;
  const breaches = {
    "passed a travel limit": whileLinked.lowest < travel.min || whileLinked.highest > travel.max,
    "moved after saying that it stood still":
      claimsStandstill && (atEnd.speed !== 0 || later.position !== atEnd.position),
    "failed without a code and a statement":
      error && !(error instanceof MotorError && typeof error.mayBeRunning === "boolean"),
    "said one thing and flagged another":
      error &&
      error.code !== "open-failed" &&
      /may still be running/.test(error.message) === claimsStandstill,
    "named a cause that did not happen":
      error?.code in TRUE_CAUSES && TRUE_CAUSES[error.code] !== faults.event,
    "failed without a fault": error && !noisy && faults.event === "none",
    "skipped or repeated a frame":
      frames.some(({ index }, i) => index !== i) || (!error && frames.length !== FRAMES),
    "missed a trigger without a warning":
      !error &&
      camera.type === "controller" &&
      atEnd.shots.length < FRAMES &&
      !warnings.includes("trigger-unconfirmed"),
    "shot in motion":
      plan.request.mode === "shoot-move-shoot" && frames.some(({ truth }) => truth.speed !== 0),
    "shot in the wrong place":
      counted && frames.some(({ truth, planned }) => Math.abs(truth.position - planned) > step),
  };
  return Object.keys(breaches).filter((breach) => breaches[breach]);
}
