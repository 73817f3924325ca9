import { defaultRig, framePosition, planShoot, runShoot } from "../../src/index.js";
import { openRig, rigFor } from "./rigs.js";

/** Shoots over a clean link. Places and times are the simulator's, not the ones that the program reports. */
export async function watchShoot(plan) {
  const { clock, carriage, simulator } = await openRig(plan.rig, { position: plan.request.start });
  const seen = [];
  const camera = () => {
    const { position, speed } = simulator.truth();
    seen.push({ time: clock.now(), position, speed });
  };
  await clock.run(runShoot(carriage, plan, { camera }));
  const truth = simulator.truth();
  const frames = plan.rig.camera.type === "controller" ? truth.shots : seen;
  const worst = (errorOf) =>
    frames.reduce((most, frame, i) => Math.max(most, Math.abs(errorOf(frame, i))), 0);
  return {
    frames,
    truth,
    worstError: worst(({ position }, index) => position - framePosition(plan, index)),
    // Before its first trigger the NMX has to be told the length of the pulse.
    worstLateMs: worst(({ time }, index) => index && time - seen[0].time - index * plan.request.intervalMs),
  };
}

/** 10,000 eased frames along 50 m of the cable cam's widening spool, the steppers triggering where they can. */
export function longPlan(type) {
  const { drive, travel } = defaultRig;
  const camera = { type: type === "nmx" || type === "grbl" ? "controller" : "none" };
  const battery = { ...defaultRig.battery, capacityMah: 5000 };
  const rig = rigFor(type, { drive, travel, camera, battery, settleMs: 100 });
  const intervalMs = { smc: 2100, tic: 900, nmx: 2500, grbl: 1600 }[type];
  return planShoot(rig, {
    frames: 10_000,
    intervalMs,
    exposureMs: 100,
    distance: 50,
    easeIn: 0.1,
    easeOut: 0.1,
  });
}

/** Metres in one motor step, where the spool is fullest. */
export function stepAtEnd({ rig, request, end }) {
  return 1 / planShoot(rig, { ...request, start: end, distance: 0 }).stepsPerMetre;
}
