import type { CloseResult, Motor, MotorWarning } from "../control/motor.js";
import type { Clock } from "../core/clock.js";
import type { Rig } from "./rig.js";

export interface CarriageMoveOptions {
  /** In m/s, above zero. Too fast is held to the top speed, which is the default; too slow is refused. */
  speed?: number;
  /** Stops the motor, then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** A rig's motor in metres and m/s, kept inside the rig's travel limits. */
export interface Carriage {
  readonly rig: Rig;
  /** For `enable`, `trigger`, `status` and events. Only the carriage moves it, since it keeps the position. */
  readonly motor: Omit<Motor, "moveTo" | "run" | "setPosition">;
  readonly clock: Clock;
  /** Metres, from counted steps or for a DC motor estimated. Absent after a restart or a lost link in mid-move. */
  position(): number | undefined;
  /** Goes to a position in metres, and resolves once the controller reports standstill. */
  moveTo(position: number, options?: CarriageMoveOptions): Promise<void>;
  /** Runs at a signed speed in m/s until `stop` or a travel limit. Too fast is held to the top speed; too slow is refused. */
  run(speed: number): Promise<void>;
  /** Ramps down, and resolves at standstill. */
  stop(): Promise<void>;
  /** The motor's warnings and the carriage's own. */
  on(name: "warning", listener: (warning: MotorWarning) => void): () => void;
  /** Stops, returns to safe start and closes the transport. Never rejects. */
  close(): Promise<CloseResult>;
}

/** The part of a carriage that differs between motor types. It works in motor turns that rise with the position. */
export interface Turner {
  turns(): number | undefined;
  /** `rate` is in turns/s, above zero. */
  moveTo(turns: number, rate: number, signal?: AbortSignal): Promise<void>;
  run(rate: number): Promise<void>;
  stop(): Promise<void>;
}
