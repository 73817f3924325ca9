/** Steps/s. The stock build's timer cannot count a slower step than 16 MHz / 8 / 65536. */
export const STEP_RATE = { min: 30.52, max: 30_000 } as const;
/** Characters of a line that GRBL keeps, which leaves out spaces and comments. */
export const MAX_LINE_LENGTH = 79;
/** Characters of a line in either direction, spaces and comments included. */
export const MAX_TEXT_LENGTH = 1024;
export const RECEIVE_BYTES = 128;

export const AXES = ["x", "y", "z"] as const;

export const NO_WATCHDOG = {
  code: "no-watchdog",
  message: "GRBL has no watchdog: if this computer dies, the move under way runs to its end.",
} as const;

export const REALTIME = {
  status: 0x3f,
  feedHold: 0x21,
  resume: 0x7e,
  softReset: 0x18,
  safetyDoor: 0x84,
  jogCancel: 0x85,
  feedOverrideReset: 0x90,
  feedOverridePlus10: 0x91,
  feedOverrideMinus10: 0x92,
  feedOverridePlus1: 0x93,
  feedOverrideMinus1: 0x94,
  rapidOverrideReset: 0x95,
  rapidOverrideHalf: 0x96,
  rapidOverrideQuarter: 0x97,
  spindleOverrideReset: 0x99,
  spindleOverridePlus10: 0x9a,
  spindleOverrideMinus10: 0x9b,
  spindleOverridePlus1: 0x9c,
  spindleOverrideMinus1: 0x9d,
  toggleSpindleStop: 0x9e,
  toggleFlood: 0xa0,
  toggleMist: 0xa1,
} as const;

export const FIXED_LINES = {
  help: "$",
  getSettings: "$$",
  getBuildInfo: "$I",
  getModes: "$G",
  getOffsets: "$#",
  getStartupLines: "$N",
  toggleCheckMode: "$C",
  unlock: "$X",
  home: "$H",
  sleep: "$SLP",
  floodOn: "M8",
  floodOff: "M9",
} as const;

/** Setting numbers. Those for an axis are for X; add 1 for Y and 2 for Z. */
export const SETTINGS = {
  idleDelayMs: 1,
  statusMask: 10,
  reportInches: 13,
  softLimits: 20,
  hardLimits: 21,
  homing: 22,
  stepsPerMm: 100,
  maxMmPerMinute: 110,
  acceleration: 120,
  travel: 130,
} as const;

export const ERRORS = {
  letterExpected: 1,
  badNumber: 2,
  unknownSystemCommand: 3,
  negativeValue: 4,
  homingDisabled: 5,
  stepPulseTooShort: 6,
  eepromReadFailed: 7,
  notIdle: 8,
  locked: 9,
  softLimitsNeedHoming: 10,
  lineTooLong: 11,
  stepRateTooHigh: 12,
  doorOpen: 13,
  storedLineTooLong: 14,
  jogBeyondTravel: 15,
  badJog: 16,
  laserNeedsPwm: 17,
  unsupportedCommand: 20,
  modalConflict: 21,
  noFeedRate: 22,
  integerNeeded: 23,
  axisConflict: 24,
  repeatedWord: 25,
  noAxisWord: 26,
  badLineNumber: 27,
  valueMissing: 28,
  unsupportedCoordinateSystem: 29,
  machineCoordinatesNeedLine: 30,
  unusedAxisWord: 31,
  noAxisWordInPlane: 32,
  badTarget: 33,
  badArcRadius: 34,
  noArcOffset: 35,
  unusedWord: 36,
  toolOffsetOnWrongAxis: 37,
  toolNumberTooHigh: 38,
} as const;

export const ALARMS = {
  hardLimit: 1,
  softLimit: 2,
  resetInMotion: 3,
  probeAlreadyTouching: 4,
  probeMissed: 5,
  homingReset: 6,
  homingDoorOpen: 7,
  homingPullOffFailed: 8,
  homingSwitchNotFound: 9,
  homingSecondSwitchNotFound: 10,
} as const;

export type GrblErrorName = keyof typeof ERRORS | "unknown";
export type GrblAlarmName = keyof typeof ALARMS | "unknown";

export function nameOfCode<Name extends string>(table: Readonly<Record<Name, number>>, code: number) {
  return (Object.keys(table) as Name[]).find((name) => table[name] === code) ?? "unknown";
}
