import { namedBits } from "../core/bytes.js";

/** Sub-addresses. `MOTOR` stands for 1 to 3, and `BROADCAST` for sub-address 0 at address 1. */
export const GENERAL = 0;
export const MOTOR = 1;
export const CAMERA = 4;
const KEY_FRAMES = 5;
export const BROADCAST = -1;

/** Sub-address and command number. */
export const ACTIONS = {
  startProgram: [GENERAL, 2],
  pauseProgram: [GENERAL, 3],
  stopProgram: [GENERAL, 4],
  sendAllToStart: [GENERAL, 25],
  stopMotor: [MOTOR, 4],
  setHomeHere: [MOTOR, 9],
  sendHome: [MOTOR, 11],
  sendToStart: [MOTOR, 23],
  sendToStop: [MOTOR, 24],
  exposeNow: [CAMERA, 3],
  endKeyFrameAxis: [KEY_FRAMES, 16],
  startKeyFrames: [KEY_FRAMES, 20],
  pauseKeyFrames: [KEY_FRAMES, 21],
  stopKeyFrames: [KEY_FRAMES, 22],
  broadcastStart: [BROADCAST, 1],
  broadcastStop: [BROADCAST, 2],
  broadcastPause: [BROADCAST, 3],
} as const;

export const SWITCHES = {
  setWatchdog: [GENERAL, 14],
  setJoystickMode: [GENERAL, 23],
  setMotorSleep: [MOTOR, 2],
  setMotorEnable: [MOTOR, 3],
  setCameraEnable: [CAMERA, 2],
} as const;

export type OperandType = "u16" | "i32" | "u32" | "f32" | "count" | readonly number[];

/** The third entry is the operand's type, or the values that its one byte may have. */
export const SETTERS = {
  setStartDelay: [GENERAL, 21, "u32"],
  setProgramMode: [GENERAL, 22, [0, 1, 2]],
  setBacklash: [MOTOR, 5, "u16"],
  setMicrosteps: [MOTOR, 6, [1, 2, 4, 8, 16]],
  setMaxSpeed: [MOTOR, 7, "u16"],
  setContinuousSpeed: [MOTOR, 13, "f32"],
  setContinuousAccel: [MOTOR, 14, "f32"],
  setProgramStart: [MOTOR, 16, "i32"],
  setProgramStop: [MOTOR, 17, "i32"],
  setEasing: [MOTOR, 18, [1, 2, 3]],
  setLeadIn: [MOTOR, 19, "u32"],
  setTravel: [MOTOR, 20, "u32"],
  setProgramAccel: [MOTOR, 21, "u32"],
  setProgramDecel: [MOTOR, 22, "u32"],
  setLeadOut: [MOTOR, 25, "u32"],
  sendTo: [MOTOR, 31, "i32"],
  setPosition: [MOTOR, 32, "i32"],
  setTriggerTime: [CAMERA, 4, "u32"],
  setFocusTime: [CAMERA, 5, "u16"],
  setMaxShots: [CAMERA, 6, "u16"],
  setExposureDelay: [CAMERA, 7, "u16"],
  setInterval: [CAMERA, 10, "u32"],
  setKeyFrameAxis: [KEY_FRAMES, 10, "count"],
  setKeyFrameCount: [KEY_FRAMES, 11, "count"],
  addKeyFrameTime: [KEY_FRAMES, 12, "f32"],
  addKeyFramePosition: [KEY_FRAMES, 13, "f32"],
  addKeyFrameVelocity: [KEY_FRAMES, 14, "f32"],
} as const;

export const MOVE = [MOTOR, 15] as const;

export const QUERIES = {
  getFirmwareVersion: [GENERAL, 100],
  getRunTime: [GENERAL, 102],
  getName: [GENERAL, 105],
  getVoltage: [GENERAL, 107],
  getMotorCurrent: [GENERAL, 108],
  getPowerCycled: [GENERAL, 119],
  getPercentDone: [GENERAL, 123],
  isAnyMotorRunning: [GENERAL, 128],
  getRunStatus: [GENERAL, 140],
  getFreeMemory: [GENERAL, 200],
  getMicrosteps: [MOTOR, 102],
  getMaxSpeed: [MOTOR, 104],
  getPosition: [MOTOR, 106],
  isMotorRunning: [MOTOR, 107],
  getContinuousSpeed: [MOTOR, 108],
  isCameraBusy: [CAMERA, 101],
  getShotCount: [CAMERA, 109],
} as const;

const RUN_STATUS_BITS = {
  running: 0,
  paused: 1,
  keyFrames: 2,
  startDelay: 3,
  keepAlive: 4,
  pingPong: 5,
} as const;

export type NmxRunStatusName = keyof typeof RUN_STATUS_BITS;

/** Names of the bits set in the reply to `getRunStatus`. */
export function runStatusNames(word: number): NmxRunStatusName[] {
  return namedBits(word, RUN_STATUS_BITS);
}

/** Steps/s. The firmware starts no run at 1 or below. */
export const STEP_RATE = { min: 2, max: 5000 } as const;

/** The firmware ramps a counted move over this many steps at each end, or over half the move. */
export const RAMP_STEPS = 500;
