import { defaultRig, openCarriage, parseRig } from "../../src/index.js";
import { createVirtualClock, simulateRig } from "../../src/simulator/index.js";

export const CONTROLLERS = ["smc", "tic", "nmx", "grbl"];
export const STEPPERS = ["tic", "nmx", "grbl"];

/** The cable cam for the SMC. For the others, a 2 m belt slider with 40 steps to the millimetre. */
export function rigFor(type, { controller = {}, ...changes } = {}) {
  if (type === "smc") return parseRig({ ...defaultRig, controller: { type, ...controller }, ...changes });
  return parseRig({
    version: 1,
    controller: { type, ...controller },
    motor: { type: "stepper", microsteps: 8, maxRpm: 30 },
    drive: { type: "linear", mmPerTurn: 40 },
    travel: { min: -0.1, max: 2 },
    battery: defaultRig.battery,
    settleMs: 200,
    ...changes,
  });
}

/** An open carriage on a simulated rig, on a virtual clock. */
export async function openRig(rig, { position = 0, cable, ...options } = {}) {
  const clock = createVirtualClock();
  const simulator = simulateRig(rig, { clock, position, ...options });
  const carriage = await clock.run(openCarriage(simulator.connect(cable), rig, { clock, position }));
  const warnings = [];
  carriage.on("warning", ({ code }) => warnings.push(code));
  return { clock, simulator, carriage, warnings };
}
