import type { Clock } from "../core/clock.js";
import type { MotorError } from "../core/error.js";
import type { BatteryLevel, BatteryOptions } from "./battery-guard.js";

export type ControllerType = "smc" | "tic" | "nmx" | "grbl";

/** What a controller can do. A call that needs a missing ability rejects with `unsupported-operation`. */
export interface MotorAbilities {
  /** It counts steps, so `moveTo`, `setPosition` and `travel` work. */
  position: boolean;
  /** It measures its supply, so the battery guard works. */
  voltage: boolean;
  /** It has a camera output, so `trigger` works. */
  trigger: boolean;
  /** `steps/s` counts microsteps. `duty` is the share of the supply voltage, from -1 to 1. */
  speedUnit: "steps/s" | "duty";
  /** The slowest speed above zero, in `speedUnit`. */
  minSpeed: number;
  /** In `speedUnit`. */
  maxSpeed: number;
  /** In steps/s², where it is known. */
  acceleration?: number;
  /** Microsteps in a full step, where the controller can tell. */
  microsteps?: number;
  /** Silence after which the controller stops by itself. Absent when it never does. */
  watchdogMs?: number;
}

export interface MotorStatus {
  /** Epoch ms of the reading. */
  time: number;
  /** Out of safe start. */
  enabled: boolean;
  /** Also true while a command that will move the motor is in force. */
  moving: boolean;
  /** Steps. Absent without the `position` ability, and while the count cannot be trusted. */
  position?: number;
  /** Signed, in `abilities.speedUnit`. Absent where the controller does not report it. */
  speed?: number;
  /** The supply. Absent without the `voltage` ability. */
  volts?: number;
  /** Present when the motor was opened with `battery`. */
  battery?: BatteryLevel;
  /** The controller's reasons for not running, such as `safeStart` or `lowVin`. */
  faults: readonly string[];
}

export type MotorWarningCode =
  | "no-watchdog"
  | "no-voltage"
  | "motors-release"
  | "battery-warn"
  | "cell-count"
  | "travel-limit"
  | "duty-saturated"
  | "trigger-unconfirmed"
  | "estimated-position"
  | "coarse-steps"
  | "frame-late";

/** Something that a person should know, but that stops nothing. `code` is stable. */
export interface MotorWarning {
  code: MotorWarningCode;
  message: string;
}

export interface MotorEvents {
  /** Each reading, of which there are a few a second. */
  status: MotorStatus;
  warning: MotorWarning;
  /** Something ended all motion. The motor stays still until `enable` is called again. */
  halt: MotorError;
}

export interface MoveOptions {
  /** Steps/s, above zero. The default is the `speed` that the motor was opened with. */
  speed?: number;
  /** Stops the motor, then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** The default is three times the expected duration plus 10 s. */
  timeoutMs?: number;
}

export interface RunOptions {
  /** Stops the motor, unless a later call has taken over. */
  signal?: AbortSignal;
}

export interface CloseResult {
  /** `false` means that the controller reported standstill. */
  mayBeRunning: boolean;
}

/** The least and the greatest position that may be reached. */
export interface Travel {
  min: number;
  max: number;
}

export interface TriggerOptions {
  /** How long the contact stays closed. The default is 120. */
  durationMs?: number;
  /** Rejects with the signal's reason. GRBL opens the contact at once; the NMX times it by itself. */
  signal?: AbortSignal;
}

/** One axis of any controller. It is polled, kept alive and watched from `open…` until `close`. */
export interface Motor {
  readonly controller: ControllerType;
  readonly abilities: Readonly<MotorAbilities>;
  /** What was found on opening, such as a missing watchdog. Later warnings are events. */
  readonly warnings: readonly MotorWarning[];
  /** Leaves safe start or an alarm. Nothing else does, so call it only when a person has asked. */
  enable(): Promise<void>;
  /** Goes to a position in steps, and resolves once the controller reports standstill there. */
  moveTo(position: number, options?: MoveOptions): Promise<void>;
  /** Runs at a signed speed in `abilities.speedUnit` until `stop`, a travel limit or `signal`. */
  run(speed: number, options?: RunOptions): Promise<void>;
  /** Ramps down, and resolves at standstill. The motor stays enabled. The NMX ends a `moveTo` without a ramp. */
  stop(): Promise<void>;
  /** Stops and returns to safe start. The motor keeps holding its load. */
  disable(): Promise<void>;
  /** Names the present place, in steps, without moving. */
  setPosition(position: number): Promise<void>;
  /** Closes the camera contact, and resolves when it has opened again. */
  trigger(options?: TriggerOptions): Promise<void>;
  /** Takes a fresh reading. */
  status(): Promise<MotorStatus>;
  on<Name extends keyof MotorEvents>(name: Name, listener: (event: MotorEvents[Name]) => void): () => void;
  /** Stops, returns to safe start and closes the transport. Never rejects. */
  close(): Promise<CloseResult>;
}

export interface MotorOptions {
  /** Guards a LiPo pack. Needs the `voltage` ability. */
  battery?: BatteryOptions;
  /** Removes, and checks, the copy of each request that a shared line sends back. */
  echo?: boolean;
  /** The wait for one reply, after which it is asked for again. The default is 200 for Pololu controllers, 300 for GRBL and 500 for the NMX. */
  replyTimeoutMs?: number;
  /** Time without a good reading after which the link counts as lost. The default is 2000. */
  linkTimeoutMs?: number;
  /** Aborts the opening; later it stops and closes the motor. */
  signal?: AbortSignal;
  clock?: Clock;
}

export interface StepperOptions extends MotorOptions {
  /** Travel limits in steps. A move beyond one is refused, and a run stops at it. */
  travel?: Travel;
  /** Steps/s for a `moveTo` that names no speed. The default is 200. */
  speed?: number;
}
