export {
  type BatteryGuard,
  type BatteryLevel,
  type BatteryOptions,
  createBatteryGuard,
} from "./control/battery-guard.js";
export type {
  CloseResult,
  ControllerType,
  Motor,
  MotorAbilities,
  MotorEvents,
  MotorOptions,
  MotorStatus,
  MotorWarning,
  MotorWarningCode,
  MoveOptions,
  RunOptions,
  StepperOptions,
  Travel,
  TriggerOptions,
} from "./control/motor.js";
export type { Clock } from "./core/clock.js";
export { MotorError, type MotorErrorCode, type MotorErrorOptions } from "./core/error.js";
export type { Carriage, CarriageMoveOptions } from "./rig/carriage.js";
export { type CarriageOptions, openCarriage } from "./rig/open-carriage.js";
export { parseRig } from "./rig/parse-rig.js";
export {
  type DcMotor,
  defaultRig,
  type Rig,
  type RigBattery,
  type RigCamera,
  type RigController,
  type RigDrive,
  type Spool,
  type StepperMotor,
} from "./rig/rig.js";
export { ropeSpeed, woundRadius } from "./rig/spool.js";
export type { Camera, CameraOptions, Frame } from "./shoot/frame.js";
export { framePosition, planShoot, type ShootPlan } from "./shoot/plan.js";
export type { PlanProblem } from "./shoot/problems.js";
export type { ShootMode, ShootRequest } from "./shoot/request.js";
export { runShoot, type ShootOptions, type ShootProgress } from "./shoot/run-shoot.js";
export { createTransportPair } from "./transport/memory.js";
export type { Transport, TransportEvents } from "./transport/transport.js";
