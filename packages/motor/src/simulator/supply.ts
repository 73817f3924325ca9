export interface SimulatedBattery {
  cells: number;
  capacityMah: number;
  idleMa: number;
  /** Drawn on top of `idleMa` while a motor turns. */
  movingMa: number;
  /** Share of the capacity that is left at the start. The default is 1. */
  charge?: number;
  /** What makes the pack sag under load. The default is 0.1. */
  resistanceOhms?: number;
}

/** Resting volts of a LiPo cell against its charge. Below 0 the cell is being damaged. */
const DISCHARGE_CURVE = [
  [-0.1, 0],
  [-0.02, 3],
  [0, 3.27],
  [0.05, 3.55],
  [0.2, 3.73],
  [0.5, 3.84],
  [0.8, 4.02],
  [1, 4.2],
] as const;

function cellVolts(charge: number): number {
  const above = DISCHARGE_CURVE.findIndex(([knot]) => knot >= charge);
  if (above <= 0) return above < 0 ? 4.2 : 0;
  const [lowCharge, lowVolts] = DISCHARGE_CURVE[above - 1]!;
  const [highCharge, highVolts] = DISCHARGE_CURVE[above]!;
  return lowVolts + ((highVolts - lowVolts) * (charge - lowCharge)) / (highCharge - lowCharge);
}

/** A draining pack, or without one a steady voltage. */
export class Supply {
  forcedVolts: number | undefined;
  usedMah = 0;

  constructor(
    private readonly battery: SimulatedBattery | undefined,
    private readonly steadyVolts: number,
  ) {}

  milliamps(moving: boolean): number {
    return this.battery ? this.battery.idleMa + (moving ? this.battery.movingMa : 0) : 0;
  }

  volts(moving: boolean): number {
    if (this.forcedVolts !== undefined || !this.battery) return this.forcedVolts ?? this.steadyVolts;
    const { cells, capacityMah, charge = 1, resistanceOhms = 0.1 } = this.battery;
    const resting = cells * cellVolts(charge - this.usedMah / capacityMah);
    return Math.max(0, resting - (resistanceOhms * this.milliamps(moving)) / 1000);
  }

  drain(durationMs: number, moving: boolean): void {
    this.usedMah += (this.milliamps(moving) * durationMs) / 3_600_000;
  }
}
