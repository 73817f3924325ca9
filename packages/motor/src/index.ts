export {
  type BatteryGuard,
  type BatteryLevel,
  type BatteryOptions,
  createBatteryGuard,
} from "./control/battery-guard.js";
export type {
  ControllerType,
  Motor,
  MotorAbilities,
  MotorEvents,
  MotorOptions,
  MotorStatus,
  MotorWarning,
  MoveOptions,
  StepperOptions,
  TriggerOptions,
} from "./control/motor.js";
export type { Clock } from "./core/clock.js";
export { MotorError, type MotorErrorCode } from "./core/error.js";
export type { Carriage } from "./rig/carriage.js";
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
export type { Camera, Frame } from "./shoot/frame.js";
export { framePosition, planShoot, type ShootPlan } from "./shoot/plan.js";
export type { PlanProblem } from "./shoot/problems.js";
export type { ShootMode, ShootRequest } from "./shoot/request.js";
export { runShoot, type ShootOptions } from "./shoot/run-shoot.js";
export { createTransportPair } from "./transport/memory.js";
export type { Transport, TransportEvents } from "./transport/transport.js";
