import type { MotorErrorCode } from "../core/error.js";
import type { Reading } from "./driver.js";

/** What the motor was last told to do, which is what each reading is held against. */
export type Intent =
  | { kind: "still"; at: number | undefined }
  | { kind: "stopping" }
  | { kind: "move" | "run"; from: number | undefined; to: number; speed: number; started?: boolean };

/** A reason to halt. */
export interface Cause {
  code: MotorErrorCode;
  message: string;
  cause?: unknown;
}

/** Rounding in a controller's position report. */
const SLACK_STEPS = 1;
const VOLTAGE_JUMP = 0.1;

function describeDeparture(intent: Intent, { position, speed, moving }: Reading): string | undefined {
  if (intent.kind === "stopping") return undefined;
  if (intent.kind === "still") {
    if (moving) return "moves without a command";
    if (position === undefined || intent.at === undefined) return undefined;
    return position === intent.at
      ? undefined
      : `went from step ${intent.at} to ${position} without a command`;
  }
  if (position === undefined || intent.from === undefined) {
    return (speed ?? 0) * intent.speed < 0 ? "turns the wrong way" : undefined;
  }
  const low = Math.min(intent.from, intent.to) - SLACK_STEPS;
  const high = Math.max(intent.from, intent.to) + SLACK_STEPS;
  if (position >= low && position <= high) return undefined;
  return `is at step ${position}, off its way from ${intent.from} to ${intent.to}`;
}

/** What in a reading calls for a halt, if anything does. `name` is the controller's. */
export function findConcern(
  reading: Reading,
  name: string,
  intent: Intent,
  enabled: boolean,
): Cause | undefined {
  if (reading.restarted) {
    const message = `The ${name} restarted, so its position and settings are gone. Check its power.`;
    return { code: "controller-restarted", message };
  }
  if (enabled && reading.faults.length > 0) {
    return { code: "controller-fault", message: `The ${name} reports ${reading.faults.join(", ")}.` };
  }
  const departure = describeDeparture(intent, reading);
  if (departure) {
    return { code: "unexpected-motion", message: `The motor ${departure}. Check the cable for noise.` };
  }
  const stalled =
    intent.kind === "run" && intent.started && !reading.moving && reading.position !== intent.to;
  return stalled ? { code: "command-failed", message: `The ${name} ended a run by itself.` } : undefined;
}

/** Whether a reading differs from the one before in a way that should be confirmed before it is used. */
export function isSurprising(reading: Reading, before: Reading | undefined): boolean {
  if (!before || reading.positionUncertain !== before.positionUncertain) return true;
  return Math.abs((reading.volts ?? 0) - (before.volts ?? 0)) > VOLTAGE_JUMP * (before.volts ?? 0);
}
