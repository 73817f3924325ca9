import { ERRORS, SETTINGS } from "../grbl/codes.js";

/** Number, factory value and the decimals with which `$$` prints it. */
const FACTORY = [
  [0, 10, 0],
  [1, 25, 0],
  [2, 0, 0],
  [3, 0, 0],
  [4, 0, 0],
  [5, 0, 0],
  [6, 0, 0],
  [10, 1, 0],
  [11, 0.01, 3],
  [12, 0.002, 3],
  [13, 0, 0],
  [20, 0, 0],
  [21, 0, 0],
  [22, 0, 0],
  [23, 0, 0],
  [24, 25, 3],
  [25, 500, 3],
  [26, 250, 0],
  [27, 1, 3],
  [30, 1000, 0],
  [31, 0, 0],
  [32, 0, 0],
] as const;
const FACTORY_PER_AXIS = [
  [100, 250],
  [110, 500],
  [120, 10],
  [130, 200],
] as const;

/** GRBL's EEPROM settings. */
export class GrblSettingsStore {
  private readonly entries = new Map<number, { value: number; decimals: number }>();

  constructor(changes: Readonly<Record<number, number>> = {}) {
    const add = (id: number, value: number, decimals: number) =>
      this.entries.set(id, { value: changes[id] ?? value, decimals });
    for (const [id, value, decimals] of FACTORY) add(id, value, decimals);
    for (const [id, value] of FACTORY_PER_AXIS) for (const axis of [0, 1, 2]) add(id + axis, value, 3);
  }

  get(name: keyof typeof SETTINGS, axis = 0): number {
    return this.entries.get(SETTINGS[name] + axis)!.value;
  }

  /** Returns GRBL's status code. */
  set(id: number, value: number): number {
    const entry = this.entries.get(id);
    if (value < 0) return ERRORS.negativeValue;
    if (!entry) return ERRORS.unknownSystemCommand;
    if (id === 0 && value < 3) return ERRORS.stepPulseTooShort;
    if (id === SETTINGS.softLimits && value && !this.get("homing")) return ERRORS.softLimitsNeedHoming;
    entry.value = entry.decimals ? value : Math.trunc(value);
    return 0;
  }

  list(): string[] {
    return [...this.entries].map(([id, { value, decimals }]) => `$${id}=${value.toFixed(decimals)}`);
  }
}
