import { isTransient, MotorError } from "../core/error.js";
import type { ControllerType, MotorAbilities, MotorWarning } from "./motor.js";

/** What a controller said in one poll. Without a checksum, any one value may be noise. */
export interface Reading {
  time: number;
  /** Also true while a command that will move the motor is in force. */
  moving: boolean;
  position?: number;
  speed?: number;
  volts?: number;
  faults: string[];
  /** Holds until `Driver.acceptRestart`, so that a second reading can confirm it. */
  restarted: boolean;
  positionUncertain?: boolean;
}

/** `ramp` stays enabled, `safe` also enters safe start, and `now` does so without a ramp. */
export type StopKind = "ramp" | "safe" | "now";

/**
 * The part of a motor that differs between controllers. Each method makes one try and may throw a transient
 * error; it must be safe to call it again.
 */
export interface Driver {
  abilities: MotorAbilities;
  warnings: MotorWarning[];
  /** Also feeds the controller's watchdog. */
  read(): Promise<Reading>;
  acceptRestart(): void;
  enable(): Promise<void>;
  stop(kind: StopKind): Promise<void>;
  /** `bound` is the position at which a stepper must stop. */
  run(speed: number, bound: number): Promise<void>;
  /** Set when `run` cannot hand its bound to the controller, so the host has to stop in time. */
  overrunsBound?: boolean;
  /** Starts a move from standstill at `from`. */
  goTo?(target: number, speed: number, from: number): Promise<void>;
  setPosition?(position: number): Promise<void>;
  /** `wait` lasts as long as the contact should stay closed. Resolves to whether the controller confirmed it. */
  trigger?(durationMs: number, wait: () => Promise<void>): Promise<boolean>;
}

export interface ControllerTraits {
  type: ControllerType;
  /** As it reads after "the". */
  name: string;
  replyTimeoutMs: number;
  spacingMs?: number;
}

/** A setting that later arithmetic rests on is read twice, since one reading may be noise. */
export async function readTwice<T>(read: () => Promise<T>): Promise<T> {
  const first = await read();
  const second = await read();
  if (JSON.stringify(first) === JSON.stringify(second)) return second;
  throw new MotorError("invalid-reply", "Two readings of one setting differ.");
}

export function expectReadBack(what: string, sent: number, held: number): void {
  if (sent !== held) throw new MotorError("refused", `The ${what} was set to ${sent} but reads ${held}.`);
}

/** For a request that must not be repeated, or need not succeed. A lost link still rejects. */
export function succeeds(request: Promise<unknown>): Promise<boolean> {
  return request.then(
    () => true,
    (error: unknown) => (isTransient(error) ? false : Promise.reject(error)),
  );
}
