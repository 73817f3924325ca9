import type { Motor, MotorWarning } from "../control/motor.js";
import type { Clock } from "../core/clock.js";
import type { Rig } from "./rig.js";

/** A rig's motor in metres and m/s, kept inside the rig's travel limits. */
export interface Carriage {
  readonly rig: Rig;
  /** For `enable`, `trigger`, `status` and events. Only the carriage moves it, since it keeps the position. */
  readonly motor: Omit<Motor, "moveTo" | "run" | "setPosition">;
  readonly clock: Clock;
  /** Counted steps, or for a DC motor an estimate. Absent after a restart or a lost link in mid-move. */
  position(): number | undefined;
  /** Goes to a position, and resolves once the controller reports standstill. `speed` is treated as by `run`. */
  moveTo(position: number, options?: { speed?: number; signal?: AbortSignal }): Promise<void>;
  /** Runs at a signed speed until `stop` or a travel limit. Too fast is held to the top speed; too slow is refused. */
  run(speed: number): Promise<void>;
  stop(): Promise<void>;
  /** The motor's warnings and the carriage's own. */
  on(name: "warning", listener: (warning: MotorWarning) => void): () => void;
  /** Stops, returns to safe start and closes the transport. Never rejects. */
  close(): Promise<{ mayBeRunning: boolean }>;
}

/** The part of a carriage that differs between motor types. It works in motor turns that rise with the position. */
export interface Turner {
  turns(): number | undefined;
  /** `rate` is in turns/s, above zero. */
  moveTo(turns: number, rate: number, signal?: AbortSignal): Promise<void>;
  run(rate: number): Promise<void>;
  stop(): Promise<void>;
}
