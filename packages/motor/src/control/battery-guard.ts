import { checkInteger, checkNumber } from "../core/check.js";
import { checkOptions } from "../core/options.js";

/** `warn`: little is left. `stop`: ramp down and stay still. `floor`: stop at once. */
export type BatteryLevel = "ok" | "warn" | "stop" | "floor";

export interface BatteryOptions {
  /** LiPo cells in series. It cannot be guessed: 12.3 V is a nearly full 3S pack or an empty 4S. */
  cells: number;
  /** The default is 3.5. */
  warnVoltsPerCell?: number;
  /** The default is 3.3, and the least is 3. */
  stopVoltsPerCell?: number;
}

export interface BatteryGuard {
  /** The lowest level so far. A pack that recovers at rest does not raise it. */
  readonly level: BatteryLevel;
  /** The median of the last three seconds. Absent until there are three readings. */
  readonly volts: number | undefined;
  /** Whether the voltage is more than a full pack of this cell count has. */
  readonly overfull: boolean;
  /** Takes a reading, with its time in ms, and returns the level. */
  add(volts: number, time: number): BatteryLevel;
}

export const CELL_VOLTS = { full: 4.2, warn: 3.5, stop: 3.3, floor: 3 } as const;
const LEVELS: readonly BatteryLevel[] = ["ok", "warn", "stop", "floor"];
const WINDOW_MS = 3000;
/** Controllers measure their supply to a few percent. */
const OVERFULL_MARGIN = 1.04;

/** Watches a LiPo pack. A short sag or one wrong reading does not trip it, and a trip is final. */
export function createBatteryGuard(options: BatteryOptions): BatteryGuard {
  checkOptions("battery", options, { cells: "later", warnVoltsPerCell: "later", stopVoltsPerCell: "later" });
  const { cells, stopVoltsPerCell = CELL_VOLTS.stop } = options;
  const { warnVoltsPerCell = Math.max(CELL_VOLTS.warn, stopVoltsPerCell) } = options;
  checkInteger("cells", cells, 1, 14);
  checkNumber("stopVoltsPerCell", stopVoltsPerCell, CELL_VOLTS.floor, CELL_VOLTS.full);
  checkNumber("warnVoltsPerCell", warnVoltsPerCell, stopVoltsPerCell, CELL_VOLTS.full);

  const recent: { volts: number; time: number }[] = [];
  let level: BatteryLevel = "ok";
  let median: number | undefined;
  let previous = Infinity;

  /** To the millivolt, since 3 × 3.3 is just under 9.9 in floating point. */
  const pack = (voltsPerCell: number) => Math.round(1000 * voltsPerCell * cells) / 1000;

  function judge(latest: number): BatteryLevel {
    if (Math.max(latest, previous) <= pack(CELL_VOLTS.floor)) return "floor";
    if (median === undefined) return "ok";
    if (median <= pack(stopVoltsPerCell)) return "stop";
    return median <= pack(warnVoltsPerCell) ? "warn" : "ok";
  }

  return {
    get level() {
      return level;
    },
    get volts() {
      return median;
    },
    get overfull() {
      return median !== undefined && median > CELL_VOLTS.full * OVERFULL_MARGIN * cells;
    },
    add(volts, time) {
      recent.push({ volts: checkNumber("volts", volts, 0), time: checkNumber("time", time) });
      while (recent.length > 3 && recent[0]!.time < time - WINDOW_MS) recent.shift();
      if (recent.length >= 3) {
        median = recent.map((reading) => reading.volts).sort((a, b) => a - b)[recent.length >> 1];
      }
      const now = judge(volts);
      if (LEVELS.indexOf(now) > LEVELS.indexOf(level)) level = now;
      previous = volts;
      return level;
    },
  };
}
