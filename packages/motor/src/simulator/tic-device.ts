import { littleEndian, readLittleEndian } from "../core/bytes.js";
import type { Clock } from "../core/clock.js";
import { crc7 } from "../pololu/framing.js";
import { hasReplyCrc, maxBlockLength, type TicCodecOptions, topBits, withTopBits } from "../tic/codec.js";
import {
  BLOCK_READS,
  ERROR_BITS,
  FLAGS,
  FLAGS_OFFSET,
  GO_HOME,
  MICROSTEPS,
  NUMBERS,
  QUICK,
  SET_CURRENT_LIMIT,
  SETTINGS,
  WRITES_7,
  WRITES_32,
} from "../tic/tables.js";
import { Axis } from "./axis.js";
import { Device, type Motion } from "./device.js";
import { createPololuParser } from "./pololu-parser.js";
import type { Supply } from "./supply.js";

export interface TicSettings extends Omit<TicCodecOptions, "product"> {
  type: "tic";
  /** The default is 1000. 0 is off. */
  commandTimeoutMs?: number;
  /** The default is 1. */
  microsteps?: number;
}

type Write32 = keyof typeof WRITES_32;

const FEEDS_TIMEOUT = [0xe0, 0xe3, 0xec, 0x89, 0x85, 0x83, 0xb0, 0x8c];
const LOW_VIN_VOLTS = 6;
const EXIT_SAFE_START_MS = 200;
const SAFE_START = 0x80;

function commandTable() {
  const table = new Map<number, { name: string; length: number }>();
  for (const [name, opcode] of Object.entries(QUICK)) table.set(opcode, { name, length: 0 });
  for (const [name, [opcode]] of Object.entries(WRITES_7)) table.set(opcode, { name, length: 1 });
  for (const [name, [opcode]] of Object.entries(WRITES_32)) table.set(opcode, { name, length: 5 });
  for (const [name, opcode] of Object.entries(BLOCK_READS)) table.set(opcode, { name, length: 2 });
  table.set(SET_CURRENT_LIMIT, { name: "setCurrentLimit", length: 1 });
  return table.set(GO_HOME, { name: "goHome", length: 1 });
}

export class TicDevice extends Device {
  private readonly axis = new Axis();
  private readonly commands = commandTable();
  private parse: (byte: number) => void = () => {};
  /** The controller's count less the true position. */
  private countOffset = 0;
  private planning: "off" | "position" | "velocity" = "off";
  private values = {} as Record<Write32 | "setStepMode" | "setDecayMode" | "setCurrentLimit", number>;
  private uncertain = true;
  private errors = 0;
  private errorsOccurred = 0;
  private exitSafeStartUntil = -Infinity;
  private bootedAt = 0;

  constructor(
    clock: Clock,
    supply: Supply,
    private readonly settings: TicSettings,
  ) {
    super(clock, supply);
    this.boot();
  }

  motion(): Motion {
    const { position, velocity, lowest, highest } = this.axis;
    return { position, speed: velocity, lowest, highest };
  }

  protected boot(): void {
    this.reset();
    this.countOffset = -this.axis.position;
    this.errors = this.errorsOccurred = SAFE_START;
    this.bootedAt = this.time;
    this.feedTimeout();
    this.parse = createPololuParser({
      ...this.settings,
      deviceNumber: this.settings.deviceNumber ?? 14,
      dataLength: (opcode) => this.commands.get(opcode)?.length,
      onCommand: (opcode, data) => this.execute(opcode, data),
      onError: (kind) => this.serialError(kind),
    });
  }

  protected advance(seconds: number): void {
    const { axis, values } = this;
    this.setError("lowVin", this.volts < LOW_VIN_VOLTS);
    this.setError("killSwitch", this.limitSwitch);
    if (!this.energized) this.haltAbruptly();
    const acceleration = values.setMaxAccel / 100;
    const deceleration = (values.setMaxDecel || values.setMaxAccel) / 100;
    const maxSpeed = values.setMaxSpeed / 10_000;
    if (this.planning === "position") {
      const target = values.setTargetPosition - this.countOffset;
      axis.advance(seconds, { target, speed: maxSpeed, acceleration, deceleration });
      return;
    }
    const wanted = this.planning === "velocity" ? values.setTargetVelocity / 10_000 : 0;
    axis.advance(seconds, {
      speed: Math.max(-maxSpeed, Math.min(maxSpeed, wanted)),
      acceleration,
      deceleration,
    });
    if (wanted === 0 && axis.velocity === 0) axis.halt();
  }

  protected override onWatchdog(): void {
    this.setError("commandTimeout", true);
  }

  protected consume(byte: number): void {
    this.parse(byte);
  }

  private get energized(): boolean {
    return (this.errors & ((1 << ERROR_BITS.intentionallyDeenergized) | (1 << ERROR_BITS.lowVin))) === 0;
  }

  private reset(): void {
    this.haltAbruptly();
    this.values = {
      setTargetPosition: 0,
      setTargetVelocity: 0,
      haltAndSetPosition: 0,
      setStartingSpeed: 0,
      setMaxSpeed: 2_000_000,
      setMaxAccel: 40_000,
      setMaxDecel: 0,
      setStepMode: MICROSTEPS.indexOf((this.settings.microsteps ?? 1) as 1),
      setDecayMode: 0,
      setCurrentLimit: 6,
    };
  }

  private haltAbruptly(): void {
    this.axis.halt();
    this.planning = "off";
    this.uncertain = true;
  }

  private feedTimeout(): void {
    this.watchdogAt = this.time + ((this.settings.commandTimeoutMs ?? 1000) || Infinity);
    this.setError("commandTimeout", false);
  }

  private setError(name: keyof typeof ERROR_BITS, present: boolean): void {
    const bit = 1 << ERROR_BITS[name];
    this.errors = present ? this.errors | bit | SAFE_START : this.errors & ~bit;
    if (this.errors === SAFE_START && this.time < this.exitSafeStartUntil) this.errors = 0;
    this.errorsOccurred |= this.errors;
    if (this.errors) this.planning = "off";
  }

  private serialError(kind: "format" | "crc"): void {
    this.errorsOccurred |= 1 << ERROR_BITS[kind];
    this.exitSafeStartUntil = -Infinity;
    this.setError("serialError", true);
  }

  private execute(opcode: number, data: number[]): void {
    const { name, length } = this.commands.get(opcode)!;
    if (FEEDS_TIMEOUT.includes(opcode)) this.feedTimeout();
    if (length === 2) {
      this.readBlock(name, data[0]! + (data[1]! & 0x40 ? 0x80 : 0), data[1]! & 0x3f);
      return;
    }
    const value =
      length === 5 ? readLittleEndian(withTopBits(data.slice(1), data[0]!), 0, 4, true) : data[0]!;
    if (Object.hasOwn(this.values, name)) {
      const [, min = 0, max = 127] = WRITES_32[name as Write32] ?? [];
      this.values[name as Write32] = Math.max(min, Math.min(max, value));
    }
    if (name === "setTargetPosition" && this.errors === 0) this.planning = "position";
    if (name === "setTargetVelocity" && this.errors === 0) this.planning = "velocity";
    if (name === "haltAndHold" || name === "haltAndSetPosition") this.haltAbruptly();
    if (name === "haltAndSetPosition")
      [this.countOffset, this.uncertain] = [value - this.axis.position, false];
    if (name === "energize" || name === "deenergize")
      this.setError("intentionallyDeenergized", name !== "energize");
    if (name === "reset") this.reset();
    if (name === "enterSafeStart" || name === "reset") {
      this.exitSafeStartUntil = -Infinity;
      this.setError("safeStart", true);
    }
    if (name === "exitSafeStart") {
      this.exitSafeStartUntil = this.time + EXIT_SAFE_START_MS;
      this.setError("serialError", false);
    }
  }

  private readBlock(name: string, offset: number, length: number): void {
    if (length < 1 || length > maxBlockLength(this.settings)) {
      this.serialError("format");
      return;
    }
    const memory = new Array<number>(length).fill(0);
    const put = (at: number, size: number, value: number) => {
      if (at + size <= offset || at >= offset + length) return;
      littleEndian(value, size).forEach((byte, i) => {
        if (at + i >= offset && at + i < offset + length) memory[at + i - offset] = byte;
      });
    };
    if (name === "getSetting") this.putSettings(put);
    else this.putVariables(put);
    if (name === "getVariableAndClearErrors") this.errorsOccurred = this.errors;
    const bytes = this.settings.sevenBitResponses
      ? [...memory.map((byte) => byte & 0x7f), topBits(memory)]
      : memory;
    this.output(new Uint8Array(hasReplyCrc(length, this.settings) ? [...bytes, crc7(bytes)] : bytes));
  }

  private putSettings(put: (at: number, size: number, value: number) => void): void {
    const { crcForCommands, crcForResponses, sevenBitResponses, fourteenBitDeviceNumber } = this.settings;
    const options = [crcForCommands, crcForResponses, sevenBitResponses, fourteenBitDeviceNumber];
    put(SETTINGS.commandTimeout, 2, this.settings.commandTimeoutMs ?? 1000);
    put(SETTINGS.serialOptions, 1, topBits(options.map((on) => (on ? 0x80 : 0))));
    put(SETTINGS.lowVinShutoff, 2, LOW_VIN_VOLTS * 1000);
  }

  private putVariables(put: (at: number, size: number, value: number) => void): void {
    const { values, axis } = this;
    const set = (name: keyof typeof NUMBERS, value: number) =>
      put(NUMBERS[name][0], Math.abs(NUMBERS[name][1]), value);
    const flags =
      (Number(this.energized) << FLAGS.getEnergized) | (Number(this.uncertain) << FLAGS.getPositionUncertain);
    put(FLAGS_OFFSET, 1, flags);
    set("getOperationState", !this.energized ? 2 : this.errors ? 4 : 10);
    set("getErrorStatus", this.errors);
    set("getErrorsOccurred", this.errorsOccurred);
    set("getPlanningMode", ["off", "position", "velocity"].indexOf(this.planning));
    set("getTargetPosition", values.setTargetPosition);
    set("getTargetVelocity", values.setTargetVelocity);
    set("getStartingSpeed", values.setStartingSpeed);
    set("getMaxSpeed", values.setMaxSpeed);
    set("getMaxDecel", values.setMaxDecel);
    set("getMaxAccel", values.setMaxAccel);
    set("getCurrentPosition", Math.round(axis.position + this.countOffset));
    set("getCurrentVelocity", Math.sign(axis.velocity) * Math.ceil(Math.abs(axis.velocity) * 10_000 - 1e-6));
    set("getVinVoltage", Math.round(this.volts * 1000));
    set("getUpTime", Math.floor(this.time - this.bootedAt));
    set("getStepMode", values.setStepMode);
    set("getCurrentLimit", values.setCurrentLimit);
    set("getDecayMode", values.setDecayMode);
  }
}
