export type GrblState = "Idle" | "Run" | "Hold" | "Jog" | "Alarm" | "Door" | "Check" | "Home" | "Sleep";

/** Lengths are in mm, or in inches when `$13` is 1. Positions have one number for each axis. */
export interface GrblStatus {
  type: "status";
  state: GrblState;
  /** For Hold, 0 is stopped and 1 slowing. */
  substate?: number;
  /** GRBL sends one of the two positions. The other is worked out once a work offset has been seen. */
  machinePosition?: number[];
  workPosition?: number[];
  workOffset?: number[];
  /** What is free in the planner and in the receive buffer. */
  buffer?: { blocks: number; bytes: number };
  /** Per minute. */
  feed?: number;
  spindleSpeed?: number;
  lineNumber?: number;
  /** One letter for each active input, such as `X` for its limit switch. */
  pins?: string;
  /** Percent. */
  overrides?: { feed: number; rapid: number; spindle: number };
  /** One letter for each active output, such as `F` for flood. */
  accessories?: string;
}

const STATE = /^(Idle|Run|Hold|Jog|Alarm|Door|Check|Home|Sleep)(?::(\d))?$/;
const NUMBERS = /^-?\d+(\.\d+)?(,-?\d+(\.\d+)?)*$/;
const LEAST_COUNTS: Record<string, number> = { MPos: 1, WPos: 1, WCO: 1, Bf: 2, F: 1, FS: 2, Ln: 1, Ov: 3 };

export function parseNumbers(text: string): number[] | undefined {
  // Adding 0 turns the "-0.000" that GRBL prints into 0.
  return NUMBERS.test(text) ? text.split(",").map((part) => Number(part) + 0) : undefined;
}

/** Reads what stands between `<` and `>`. Returns nothing when a field that it knows is malformed. */
export function parseStatus(text: string, knownOffset: number[] | undefined): GrblStatus | undefined {
  const [head = "", ...fields] = text.split("|");
  const [, state, substate] = STATE.exec(head) ?? [];
  if (!state) return undefined;
  const status: GrblStatus = { type: "status", state: state as GrblState };
  if (substate !== undefined) status.substate = Number(substate);

  for (const field of fields) {
    const colon = field.indexOf(":");
    const name = field.slice(0, Math.max(0, colon));
    const value = field.slice(colon + 1);
    if (name === "Pn") status.pins = value;
    if (name === "A") status.accessories = value;
    if (!Object.hasOwn(LEAST_COUNTS, name)) continue;
    const numbers = parseNumbers(value);
    if (!numbers || numbers.length < LEAST_COUNTS[name]!) return undefined;
    const [first, second, third] = numbers as [number, number, number];
    if (name === "MPos") status.machinePosition = numbers;
    if (name === "WPos") status.workPosition = numbers;
    if (name === "WCO") status.workOffset = numbers;
    if (name === "Bf") status.buffer = { blocks: first, bytes: second };
    if (name === "F" || name === "FS") status.feed = first;
    if (name === "FS") status.spindleSpeed = second;
    if (name === "Ln") status.lineNumber = first;
    if (name === "Ov") status.overrides = { feed: first, rapid: second, spindle: third };
  }

  const given = status.machinePosition ?? status.workPosition;
  if (!given) return undefined;
  const offset = status.workOffset ?? knownOffset;
  if (offset?.length !== given.length) return status;
  const shifted = (sign: number) =>
    given.map((value, i) => Number((value + sign * offset[i]!).toFixed(4)) + 0);
  status.workOffset = [...offset];
  status.machinePosition ??= shifted(1);
  status.workPosition ??= shifted(-1);
  return status;
}
