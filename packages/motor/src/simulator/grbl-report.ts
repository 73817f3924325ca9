import { RECEIVE_BYTES } from "../grbl/codes.js";
import { type GrblPlanner, PLANNER_BLOCKS } from "./grbl-planner.js";
import type { GrblSettingsStore } from "./grbl-settings.js";

export interface ReportState {
  state: string;
  workOffset: number[];
  bufferedBytes: number;
  feedOverride: number;
  flood: boolean;
  pins: string;
}

/** Writes status reports. Like GRBL, it repeats the offset and the overrides only now and then. */
export class GrblReporter {
  /** Reports to go until each is included again. */
  offsetCountdown = 0;
  overrideCountdown = 0;

  constructor(
    private readonly settings: GrblSettingsStore,
    private readonly planner: GrblPlanner,
  ) {}

  lengths(millimetres: number[]): string {
    const inches = this.settings.get("reportInches") !== 0;
    return millimetres.map((mm) => (inches ? (mm / 25.4).toFixed(4) : mm.toFixed(3))).join(",");
  }

  status({ state, workOffset, bufferedBytes, feedOverride, flood, pins }: ReportState): string {
    const { settings, planner } = this;
    const mask = settings.get("statusMask");
    const machine = planner.position("now");
    const work = machine.map((mm, axis) => mm - workOffset[axis]!);
    const feed = planner.reportedSpeed * 60;
    const busy = /^(Run|Hold|Jog|Door|Home)/.test(state);

    const fields = [state, mask & 1 ? `MPos:${this.lengths(machine)}` : `WPos:${this.lengths(work)}`];
    if (mask & 2) fields.push(`Bf:${PLANNER_BLOCKS - planner.queued},${RECEIVE_BYTES - bufferedBytes}`);
    fields.push(`FS:${settings.get("reportInches") ? (feed / 25.4).toFixed(1) : feed.toFixed(0)},0`);
    if (pins) fields.push(`Pn:${pins}`);
    if (this.offsetCountdown-- === 0) {
      this.offsetCountdown = busy ? 29 : 9;
      this.overrideCountdown ||= 1;
      fields.push(`WCO:${this.lengths(workOffset)}`);
    }
    if (this.overrideCountdown-- === 0) {
      this.overrideCountdown = busy ? 19 : 9;
      fields.push(`Ov:${feedOverride},100,100`, ...(flood ? ["A:F"] : []));
    }
    return `<${fields.join("|")}>`;
  }

  offsets(g92: number[]): string[] {
    const zero = this.lengths([0, 0, 0]);
    const stored = ["G54", "G55", "G56", "G57", "G58", "G59", "G28", "G30"].map(
      (name) => `[${name}:${zero}]`,
    );
    return [...stored, `[G92:${this.lengths(g92)}]`, `[TLO:${this.lengths([0])}]`, `[PRB:${zero}:0]`];
  }
}
