import type { MotorWarning } from "../control/motor.js";
import { checkInteger, wrongKind } from "../core/check.js";
import { NO_WATCHDOG as GRBL_NO_WATCHDOG } from "../grbl/codes.js";
import { SHORTEST_PULSE_MS, turnRates } from "../rig/envelope.js";
import { metresPerTurn, stepsPerTurn } from "../rig/mechanics.js";
import { checkRig } from "../rig/parse-rig.js";
import type { Rig } from "../rig/rig.js";
import { type Demands, demandsOf } from "./demands.js";
import { findProblems, type PlanProblem, USABLE_CAPACITY } from "./problems.js";
import { completeRequest, plannedPosition, type ShootRequest } from "./request.js";

/** Plain data: it survives JSON. Lengths are in metres and speeds in m/s. */
export interface ShootPlan {
  rig: Rig;
  /** The request with every default filled in. */
  request: Required<ShootRequest>;
  /** Where the last frame is taken. */
  end: number;
  /** The mean distance between two frames, and the longest. Easing makes them differ. */
  step: number;
  longestStep: number;
  /** The mean over the whole shoot. */
  speed: number;
  /** The fastest that the rig can go at the start, with the pack nearly empty. */
  topSpeed: number;
  /** At the start. Absent for a DC motor. */
  stepsPerMetre?: number;
  /** From the first frame to the end of the last. */
  durationMs: number;
  /** How long the finished clip plays. */
  clipMs: number;
  /** Absent on mains power. `usableMah` is 80 % of the capacity. */
  battery?: { usedMah: number; usableMah: number };
  /** Empty when the plan can be shot. */
  problems: PlanProblem[];
  warnings: MotorWarning[];
}

/** Works a shoot out for a rig. What cannot be shot is listed in `problems`; only nonsense throws. */
export function planShoot(rig: Rig, request: ShootRequest): ShootPlan {
  return workOut(checkRig(rig), request);
}

function workOut(rig: Rig, asked: ShootRequest): ShootPlan {
  const request = completeRequest(rig, asked);
  const { frames, intervalMs, distance, start, fps } = request;
  const demands = demandsOf(rig, request);
  const step = Math.abs(distance) / (frames - 1);
  const { motor, battery } = rig;
  return {
    rig,
    request,
    end: start + distance,
    step,
    longestStep: demands.longestStep,
    speed: (1000 * step) / intervalMs,
    topSpeed: turnRates(rig).max * metresPerTurn(rig, start),
    ...(motor.type === "stepper" && { stepsPerMetre: stepsPerTurn(motor) / metresPerTurn(rig, start) }),
    durationMs: demands.durationMs,
    clipMs: (1000 * frames) / fps,
    ...(battery && {
      battery: { usedMah: demands.usedMah!, usableMah: battery.capacityMah * USABLE_CAPACITY },
    }),
    problems: findProblems(rig, asked, demands),
    warnings: findWarnings(rig, request, demands),
  };
}

export function checkPlan(plan: ShootPlan): ShootPlan {
  if (plan?.request && plan.rig) return plan;
  throw wrongKind("plan", "a plan from planShoot", plan);
}

/** Where a frame is to be taken, in metres. Frames count from 0. */
export function framePosition(plan: ShootPlan, index: number): number {
  const { request } = checkPlan(plan);
  return plannedPosition(request, checkInteger("The frame index", index, 0, request.frames - 1));
}

function findWarnings(
  rig: Rig,
  { distance }: Required<ShootRequest>,
  { mostTurns }: Demands,
): MotorWarning[] {
  const { motor, controller, battery } = rig;
  const warnings: MotorWarning[] = [];
  if (controller.type === "smc" && controller.commandTimeoutMs === 0) {
    const message =
      "The controller runs on if this computer dies. Turn on its command timeout in Pololu's Control Center, and give it as controller.commandTimeoutMs.";
    warnings.push({ code: "no-watchdog", message });
  }
  if (controller.type === "grbl") {
    warnings.push({ ...GRBL_NO_WATCHDOG });
    if (battery)
      warnings.push({ code: "no-voltage", message: "GRBL cannot measure the pack. Fit a LiPo alarm." });
  }
  if (motor.type === "dc" && distance !== 0) {
    const error = Number((motor.tolerance * Math.abs(distance)).toPrecision(2));
    const message = `Positions are estimated from time and voltage, so the end may be off by ${error} m.`;
    warnings.push({ code: "estimated-position", message });
  }
  const finest =
    motor.type === "dc" ? (turnRates(rig).min * SHORTEST_PULSE_MS) / 1000 : 1 / stepsPerTurn(motor);
  if (mostTurns > 0 && mostTurns < 4 * finest) {
    const message =
      "The steps are near the least that the motor can move, so the clip will judder. Go farther.";
    warnings.push({ code: "coarse-steps", message });
  }
  return warnings;
}
