import { moveMs, overheadMs, stoppingMargin, turnRates } from "../rig/envelope.js";
import { stepsPerTurn, turnsAt } from "../rig/mechanics.js";
import type { Rig } from "../rig/rig.js";
import { type Demands, demandsOf, shotMs } from "./demands.js";
import { completeRequest, MAX_FRAMES, type ShootRequest } from "./request.js";

/** A reason why a shoot cannot be made. The message says what to change. */
export interface PlanProblem {
  code: "exposure-too-long" | "too-fast" | "too-slow" | "too-far" | "battery" | "trigger";
  message: string;
}

type Request = Required<ShootRequest>;

/** The request as it would be after a change. A start that was left out moves with the distance. */
type Revise = (changes: Partial<Request>) => Request;

/** A LiPo pack is planned down to a fifth of its capacity. */
export const USABLE_CAPACITY = 0.8;

const secondsUp = (ms: number) => `${Math.ceil(ms / 100) / 10} s`;
const secondsDown = (ms: number) => `${Math.floor(ms / 100) / 10} s`;
const metresDown = (metres: number) => `${Math.floor(metres * 1000) / 1000} m`;
const either = (choices: (string | false)[]) => choices.filter(Boolean).join(", or ");

/** The largest share of the distance, from 0 to 1, that `fits`. */
function largestShare(fits: (share: number) => boolean): number {
  let low = 0;
  let high = 1;
  for (let i = 0; i < 24; i++) {
    const middle = (low + high) / 2;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return low;
}

function timing(rig: Rig, request: Request, demands: Demands, revise: Revise): PlanProblem | undefined {
  const { intervalMs, exposureMs, mode, distance } = request;
  const { leastIntervalMs, mostTurns } = demands;
  if (intervalMs >= leastIntervalMs) return undefined;
  // Easing and a spool's radius make each figure only a first guess, so each piece of advice is tried out.
  const keepsTime = (changes: Partial<Request>) =>
    demandsOf(rig, revise(changes)).leastIntervalMs <= intervalMs;
  const longer = `Use an interval of ${secondsUp(leastIntervalMs)} or more`;
  const briefMs = Math.floor((exposureMs - (leastIntervalMs - intervalMs)) / 100) * 100;
  const briefer =
    briefMs > 0 && keepsTime({ exposureMs: briefMs }) && `an exposure of ${briefMs / 1000} s or less`;
  const shot = shotMs(rig, exposureMs);
  const fixedMs =
    mode === "continuous" ? Math.max(shot, overheadMs(rig)) : shot + overheadMs(rig) + rig.settleMs;
  if (intervalMs <= fixedMs) {
    const parts =
      mode === "continuous" ? "the camera and the controller" : "the camera, the controller and settling";
    const message = `An exposure of ${exposureMs / 1000} s, with ${parts}, takes ${secondsUp(fixedMs)} of the ${intervalMs / 1000} s interval. ${either([longer, briefer])}.`;
    return { code: "exposure-too-long", message };
  }
  const neededMs = (turns: number) =>
    mode === "continuous" ? (1000 * turns) / turnRates(rig).max : fixedMs + moveMs(rig, turns);
  const share = largestShare((part) => neededMs(mostTurns * part) <= intervalMs);
  let shorter = distance * share;
  while (Math.abs(shorter) >= 0.001 && !keepsTime({ distance: shorter })) shorter *= 0.97;
  let frames = Math.ceil((request.frames - 1) / share) + 1;
  while (frames <= MAX_FRAMES && !keepsTime({ frames })) frames = Math.ceil(frames * 1.03);
  const advice = either([
    longer,
    briefer,
    frames <= MAX_FRAMES && `${frames} frames or more`,
    Math.abs(shorter) >= 0.001 && `a distance of ${metresDown(Math.abs(shorter))} or less`,
  ]);
  const step = `${(demands.longestStep * 1000).toFixed(1)} mm`;
  return { code: "too-fast", message: `The motor cannot cover ${step} between two frames. ${advice}.` };
}

function slowness(rig: Rig, request: Request, { mostTurns }: Demands): PlanProblem | undefined {
  const longestIntervalMs = (1000 * mostTurns) / turnRates(rig).min;
  if (request.mode !== "continuous" || mostTurns === 0 || request.intervalMs <= longestIntervalMs)
    return undefined;
  const advice = either([
    "Use shoot-move-shoot",
    longestIntervalMs >= 100 && `an interval of ${secondsDown(longestIntervalMs)} or less`,
    "a longer distance",
  ]);
  return {
    code: "too-slow",
    message: `The motor cannot turn slowly enough for a continuous move. ${advice}.`,
  };
}

function reach(rig: Rig, request: Request, revise: Revise): PlanProblem | undefined {
  const { min, max } = rig.travel;
  // A DC motor's error grows only in the direction of travel.
  const isInside = (start: number, run: number) =>
    start + run - stoppingMargin(rig, min, Math.min(0, run)) >= min - 1e-9 &&
    start + run + stoppingMargin(rig, max, Math.max(0, run)) <= max + 1e-9;
  const fits = ({ start, distance }: Request) => isInside(start, 0) && isInside(start, distance);
  if (fits(request)) return undefined;

  const { start, distance } = request;
  const limits = `the travel limits (${min} to ${max} m), less room to stop`;
  if (fits(revise({ distance: 0 }))) {
    const most = Math.abs(distance) * largestShare((share) => fits(revise({ distance: distance * share })));
    const from = revise({ distance: 0 }).start === start ? ` from ${start} m` : "";
    const message = `A move of ${distance} m${from} goes beyond ${limits}. Use a distance of ${metresDown(most)} or less.`;
    return { code: "too-far", message };
  }
  const lowest = Math.ceil((min + stoppingMargin(rig, min)) * 1000) / 1000;
  const highest = Math.floor((max - stoppingMargin(rig, max)) * 1000) / 1000;
  const advice =
    lowest > highest
      ? "Lower the motor's top speed, or widen the limits"
      : `Start between ${lowest} and ${highest} m`;
  return { code: "too-far", message: `The start, ${start} m, is outside ${limits}. ${advice}.` };
}

function stepRange(rig: Rig): PlanProblem | undefined {
  const { motor, travel } = rig;
  if (motor.type === "dc") return undefined;
  const steps =
    Math.max(...[travel.min, travel.max].map((end) => Math.abs(turnsAt(rig, end)))) * stepsPerTurn(motor);
  if (steps < 2 ** 30) return undefined;
  return {
    code: "too-far",
    message: "The travel has more steps than a controller counts. Use fewer microsteps.",
  };
}

function charge({ battery }: Rig, { usedMah }: Demands): PlanProblem | undefined {
  if (!battery || usedMah === undefined || usedMah <= battery.capacityMah * USABLE_CAPACITY) return undefined;
  const usable = Math.round(battery.capacityMah * USABLE_CAPACITY);
  const message = `The shoot needs ${Math.ceil(usedMah)} mAh, and the pack gives ${usable} of its ${battery.capacityMah}. Use a pack of ${Math.ceil(usedMah / USABLE_CAPACITY)} mAh or more, or fewer frames, a shorter interval or a shorter distance.`;
  return { code: "battery", message };
}

function trigger({ controller, camera }: Rig, { mode, exposureMs }: Request): PlanProblem | undefined {
  if (camera.type !== "controller") return undefined;
  if (controller.type === "grbl" && mode === "continuous") {
    const message = "GRBL switches its pin only at standstill. Use shoot-move-shoot, or a camera command.";
    return { code: "trigger", message };
  }
  if (!camera.bulb || (exposureMs >= 1 && exposureMs <= 0xffffff)) return undefined;
  return { code: "trigger", message: "A bulb exposure lasts from 1 ms to 4 h 39 min. Change the exposure." };
}

export function findProblems(rig: Rig, shoot: ShootRequest, demands: Demands): PlanProblem[] {
  const revise: Revise = (changes) => completeRequest(rig, { ...shoot, ...changes });
  const request = revise({});
  const problems = [
    reach(rig, request, revise),
    stepRange(rig),
    timing(rig, request, demands, revise),
    slowness(rig, request, demands),
    charge(rig, demands),
    trigger(rig, request),
  ];
  return problems.filter((problem) => problem !== undefined);
}
