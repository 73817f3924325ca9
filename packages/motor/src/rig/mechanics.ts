import type { Rig, StepperMotor } from "./rig.js";
import { radiusAt, turnsToWind, woundAfter } from "./spool.js";

/** Motor turns from position 0 to `position`. They rise with the position, however the motor is wired. */
export function turnsAt({ drive, gearRatio }: Rig, position: number): number {
  if (drive.type === "linear") return (gearRatio * position * 1000) / drive.mmPerTurn;
  return (
    gearRatio * (turnsToWind(drive, drive.woundMetres + position) - turnsToWind(drive, drive.woundMetres))
  );
}

export function positionAfter({ drive, gearRatio }: Rig, turns: number): number {
  if (drive.type === "linear") return (turns * drive.mmPerTurn) / (1000 * gearRatio);
  return woundAfter(drive, turnsToWind(drive, drive.woundMetres) + turns / gearRatio) - drive.woundMetres;
}

/** Metres of travel for one motor turn, at a position. */
export function metresPerTurn({ drive, gearRatio }: Rig, position: number): number {
  if (drive.type === "linear") return drive.mmPerTurn / (1000 * gearRatio);
  return (2 * Math.PI * radiusAt(drive, drive.woundMetres + position)) / gearRatio;
}

export function stepsPerTurn(motor: StepperMotor): number {
  return motor.fullStepsPerTurn * motor.microsteps;
}

/** 1, or -1 when the motor counts down as the position rises. */
export function wiringSign(rig: Rig): number {
  return rig.reversed ? -1 : 1;
}

/** The outermost whole steps that lie inside the travel limits. */
export function stepLimits(rig: Rig, motor: StepperMotor): { min: number; max: number } {
  const ends = [rig.travel.min, rig.travel.max].map(
    (end) => wiringSign(rig) * stepsPerTurn(motor) * turnsAt(rig, end),
  );
  const roundingError = 1e-6;
  return {
    min: Math.ceil(Math.min(...ends) - roundingError) + 0,
    max: Math.floor(Math.max(...ends) + roundingError),
  };
}

/** A stepper's top speed in steps/s, and its acceleration in steps/s². */
export function stepRates(motor: StepperMotor): { maxSpeed: number; acceleration: number } {
  const maxSpeed = (motor.maxRpm / 60) * stepsPerTurn(motor);
  return { maxSpeed, acceleration: (1000 * maxSpeed) / motor.rampMs };
}
