import { littleEndian } from "../core/bytes.js";
import type { Clock } from "../core/clock.js";
import { crc7, type PololuOptions } from "../pololu/framing.js";
import {
  ERROR_BITS,
  FULL_SPEED,
  OPCODES,
  SERIAL_ERROR_BITS,
  type SmcVariable,
  VARIABLES,
} from "../smc/tables.js";
import { Axis } from "./axis.js";
import { Device, type Motion } from "./device.js";
import { createPololuParser } from "./pololu-parser.js";
import type { Supply } from "./supply.js";

export interface SmcSettings extends PololuOptions {
  type: "smc";
  /** The default is 0, which is off. */
  commandTimeoutMs?: number;
  /** The stored acceleration limit, in 1/3200 of full duty each ms. The default is 0, which is no ramp. */
  maxAcceleration?: number;
  /** The motor's speed at full duty for each volt. The default is 1/6. */
  rpmPerVolt?: number;
}

const DATA_LENGTHS: Partial<Record<keyof typeof OPCODES, number>> = {
  exitSafeStart: 0,
  motorForward: 2,
  motorReverse: 2,
  motorForward7Bit: 1,
  motorReverse7Bit: 1,
  setCurrentLimit: 2,
  motorBrake: 1,
  getVariable: 1,
  setMotorLimit: 3,
  getFirmwareVersion: 0,
  stopMotor: 0,
};
const LOW_VIN_VOLTS = 5.5;
const LIMITS_PER_DIRECTION = 6;

export class SmcDevice extends Device {
  /** Its velocity is the duty in 1/3200, and its position the integral of that. */
  private readonly duty = new Axis();
  private readonly shaft = new Axis();
  private parse: (byte: number) => void = () => {};
  private miniSsc: number[] | undefined;
  private target = 0;
  private errors = 0;
  private errorsOccurred = 0;
  private serialErrors = 0;
  private brake = 0;
  private currentLimit = 0;
  private bootedAt = 0;
  /** Max speed, acceleration, deceleration and brake duration; forward, then reverse. */
  private limits: number[][] = [];

  constructor(
    clock: Clock,
    supply: Supply,
    private readonly settings: SmcSettings,
  ) {
    super(clock, supply);
    this.boot();
  }

  motion(): Motion {
    const { position, velocity, lowest, highest } = this.shaft;
    return { position, speed: velocity, lowest, highest };
  }

  protected boot(): void {
    const ramp = this.settings.maxAcceleration ?? 0;
    this.limits = [0, 1].map(() => [FULL_SPEED, ramp, ramp, 0]);
    this.duty.velocity = this.shaft.velocity = this.target = this.serialErrors = 0;
    this.errors = this.errorsOccurred = 1 << ERROR_BITS.safeStart;
    this.bootedAt = this.time;
    this.watchdogAt = Infinity;
    this.miniSsc = undefined;
    const names = Object.keys(DATA_LENGTHS) as (keyof typeof OPCODES)[];
    const lengths = new Map<number, number | undefined>(
      names.map((name) => [OPCODES[name], DATA_LENGTHS[name]]),
    );
    this.parse = createPololuParser({
      ...this.settings,
      deviceNumber: this.settings.deviceNumber ?? 13,
      dataLength: (opcode) => lengths.get(opcode),
      onCommand: (opcode, data) => this.execute(opcode, data),
      onError: (kind) => this.serialError(kind),
    });
  }

  protected advance(seconds: number): void {
    const volts = this.volts;
    this.setError("lowVin", volts < LOW_VIN_VOLTS);
    this.setError("limitSwitch", this.limitSwitch);
    const [maxSpeed, acceleration, deceleration] =
      this.limits[(this.target || this.duty.velocity) < 0 ? 1 : 0]!;
    const perSecond = (limit = 0) => (limit === 0 ? Infinity : limit * 1000);
    this.duty.position = 0;
    this.duty.advance(seconds, {
      speed: Math.sign(this.target) * Math.min(maxSpeed!, Math.abs(this.target)),
      acceleration: perSecond(acceleration),
      deceleration: perSecond(deceleration),
    });
    const turnsPerSecond = ((this.settings.rpmPerVolt ?? 1 / 6) * volts) / 60 / FULL_SPEED;
    this.shaft.moveBy(this.duty.position * turnsPerSecond);
    this.shaft.velocity = this.duty.velocity * turnsPerSecond + 0;
  }

  protected override onWatchdog(): void {
    this.setError("commandTimeout", true);
  }

  protected consume(byte: number): void {
    if (byte === OPCODES.setSpeedMiniSsc) this.miniSsc = [];
    else if (!this.miniSsc) this.parse(byte);
    else if (this.miniSsc.push(byte) === 2) {
      if (this.miniSsc[0] === (this.settings.deviceNumber ?? 13))
        this.setTarget(((byte - 127) * FULL_SPEED) / 127);
      this.miniSsc = undefined;
    }
  }

  private setError(name: keyof typeof ERROR_BITS, present: boolean): void {
    const bit = 1 << ERROR_BITS[name];
    this.errors = present ? this.errors | bit | (1 << ERROR_BITS.safeStart) : this.errors & ~bit;
    this.errorsOccurred |= this.errors;
    if (present) this.target = 0;
  }

  private serialError(kind: "format" | "crc"): void {
    this.serialErrors |= 1 << SERIAL_ERROR_BITS[kind];
    this.setError("serialError", true);
  }

  private setTarget(speed: number): void {
    if (Math.abs(speed) > FULL_SPEED) this.serialError("format");
    else if (this.errors === 0) this.target = Math.round(speed) + 0;
  }

  private execute(opcode: number, [first = 0, second = 0, third = 0]: number[]): void {
    this.setError("commandTimeout", false);
    this.setError("serialError", false);
    this.watchdogAt = this.time + (this.settings.commandTimeoutMs || Infinity);
    const direction = opcode === OPCODES.motorReverse || opcode === OPCODES.motorReverse7Bit ? -1 : 1;
    switch (opcode) {
      case OPCODES.exitSafeStart:
        if (this.errors === 1 << ERROR_BITS.safeStart) this.errors = 0;
        break;
      case OPCODES.stopMotor:
        this.setError("safeStart", true);
        break;
      case OPCODES.motorForward:
      case OPCODES.motorReverse:
        this.setTarget(direction * (first + 32 * second));
        break;
      case OPCODES.motorForward7Bit:
      case OPCODES.motorReverse7Bit:
        this.setTarget((direction * first * FULL_SPEED) / 127);
        break;
      case OPCODES.motorBrake:
        if (first > 32) this.serialError("format");
        else [this.brake, this.target, this.duty.velocity] = [first, 0, 0];
        break;
      case OPCODES.setCurrentLimit:
        this.currentLimit = first + 128 * second;
        break;
      case OPCODES.getVariable:
        this.reply(littleEndian(this.variable(first), 2));
        break;
      case OPCODES.setMotorLimit:
        this.setLimit(first, second + 128 * third);
        break;
      default:
        this.reply([0xa3, 0x00, 0x04, 0x01]);
    }
  }

  private setLimit(id: number, value: number): void {
    const kind = id % 4;
    if (id > 11 || (kind < 3 && value > FULL_SPEED)) {
      this.serialError("format");
      return;
    }
    const storedRamp = this.settings.maxAcceleration ?? 0;
    const clamped = (kind === 1 || kind === 2) && storedRamp > 0 && (value === 0 || value > storedRamp);
    const directions = id >> 2 || 0b11;
    this.limits.forEach((limits, direction) => {
      if ((directions >> direction) & 1) limits[kind] = clamped ? storedRamp : value;
    });
    this.reply([clamped ? directions : 0]);
  }

  private variable(id: number): number {
    const { errorsOccurred, serialErrors } = this;
    if (id === VARIABLES.errorsOccurred) this.errorsOccurred = this.errors;
    if (id === VARIABLES.serialErrorsOccurred) this.serialErrors = 0;
    const limitIndex = id - VARIABLES.maxSpeedForward;
    const limit =
      this.limits[Math.floor(limitIndex / LIMITS_PER_DIRECTION)]?.[limitIndex % LIMITS_PER_DIRECTION];
    const uptime = Math.floor(this.time - this.bootedAt);
    const moving = this.duty.velocity !== 0;
    const values: Partial<Record<SmcVariable, number>> = {
      errorStatus: this.errors,
      errorsOccurred,
      serialErrorsOccurred: serialErrors,
      limitStatus: this.errors ? 1 : 0,
      targetSpeed: this.target,
      speed: Math.round(this.duty.velocity),
      brakeAmount: moving ? 255 : this.brake,
      inputVoltage: Math.round(this.volts * 1000),
      temperatureA: 250,
      temperatureB: 250,
      upTimeLow: uptime,
      upTimeHigh: uptime >>> 16,
      currentLimit: this.currentLimit,
      current: this.supply.milliamps(moving) - this.supply.milliamps(false),
      resetCause: 0x0c,
    };
    const name = (Object.keys(values) as SmcVariable[]).find((key) => VARIABLES[key] === id);
    return limit ?? (name && values[name]) ?? 0;
  }

  private reply(bytes: number[]): void {
    this.output(new Uint8Array(this.settings.crcForResponses ? [...bytes, crc7(bytes)] : bytes));
  }
}
