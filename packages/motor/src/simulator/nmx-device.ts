import { asciiBytes, readLittleEndian } from "../core/bytes.js";
import type { Clock } from "../core/clock.js";
import { createFramer, STRING_TYPE, VALUE_TYPES } from "../nmx/decode.js";
import { bigEndian, HEADER, MAX_DATA_BYTES, MAX_U32 } from "../nmx/encode.js";
import {
  ACTIONS,
  BROADCAST,
  CAMERA,
  GENERAL,
  MOTOR,
  MOVE,
  QUERIES,
  SETTERS,
  SWITCHES,
} from "../nmx/tables.js";
import { Device, type Motion } from "./device.js";
import { NmxMotor } from "./nmx-motor.js";
import type { Supply } from "./supply.js";

export interface NmxSettings {
  type: "nmx";
  /** The default is 3. */
  address?: number;
  /** The motor that `truth` describes and `microsteps` sets. The default is 1. */
  motor?: 1 | 2 | 3;
  /** The default is 4 for motor 1, and 16 for the others. */
  microsteps?: number;
}

type Name =
  keyof typeof ACTIONS | keyof typeof SWITCHES | keyof typeof SETTERS | keyof typeof QUERIES | "move";

const WATCHDOG_MS = 1000;
const FRAME_GAP_MS = 100;
const IN_JOYSTICK_MODE: Name[] = [
  "setWatchdog",
  "setJoystickMode",
  "setMotorEnable",
  "stopMotor",
  "setMicrosteps",
  "setContinuousSpeed",
];
const U8 = 0;
const U16 = 1;
const I16 = 2;
const I32 = 3;
const U32 = 4;

export class NmxDevice extends Device {
  private readonly motors: NmxMotor[];
  private readonly watched: NmxMotor;
  private readonly names = new Map<string, Name>();
  private framer = createFramer();
  private lastByteAt = -Infinity;
  private watchdog = false;
  private joystick = false;
  private powerCycled = true;
  private camera = { enabled: false, triggerMs: 120, busyUntil: 0, fired: 0 };

  constructor(
    clock: Clock,
    supply: Supply,
    private readonly settings: NmxSettings,
  ) {
    super(clock, supply);
    const { motor = 1, microsteps } = settings;
    this.motors = [4, 16, 16].map(
      (usual, i) => new NmxMotor(i === motor - 1 ? (microsteps ?? usual) : usual),
    );
    this.watched = this.motors[motor - 1]!;
    const commands = { ...ACTIONS, ...SWITCHES, ...SETTERS, ...QUERIES, move: MOVE };
    for (const [name, [target, number]] of Object.entries(commands))
      this.names.set(`${target}.${number}`, name as Name);
  }

  motion(): Motion {
    const { position, velocity, lowest, highest } = this.watched.axis;
    return { position, speed: velocity, lowest, highest };
  }

  protected boot(): void {
    for (const motor of this.motors) motor.boot();
    this.framer = createFramer();
    this.watchdog = this.joystick = false;
    this.watchdogAt = Infinity;
    this.powerCycled = true;
    this.camera = { enabled: false, triggerMs: 120, busyUntil: 0, fired: 0 };
  }

  protected advance(seconds: number): void {
    if (this.limitSwitch) this.stopAll();
    for (const motor of this.motors) motor.advance(seconds);
  }

  protected override onWatchdog(): void {
    this.stopAll();
  }

  protected consume(byte: number): void {
    if (this.time - this.lastByteAt >= FRAME_GAP_MS) this.framer = createFramer();
    this.lastByteAt = this.time;
    const [address, subAddress = 0, number = 0, length = 0, ...data] = this.framer.push(byte) ?? [];
    if (address === 1 && this.names.get(`${BROADCAST}.${number}`) === "broadcastStop") this.stopAll();
    if (address !== (this.settings.address ?? 3) || length > MAX_DATA_BYTES) return;

    const motor = this.motors[subAddress - 1];
    const name = this.names.get(`${motor ? MOTOR : subAddress}.${number}`);
    const lockedOut = this.joystick && number < 100 && subAddress < CAMERA;
    if (lockedOut && !IN_JOYSTICK_MODE.includes(name!)) this.reply(0);
    else if (name && name in QUERIES) this.answer(name as keyof typeof QUERIES, motor ?? this.watched);
    else if (name) this.execute(name, motor ?? this.watched, [...data, 0, 0, 0, 0, 0]);
    else if (!motor && !(subAddress === GENERAL && number === 122)) this.reply(0);
    this.watchdogAt = this.watchdog ? this.time + WATCHDOG_MS : Infinity;
  }

  private stopAll(): void {
    for (const motor of this.motors) motor.stop();
  }

  /** Commands of stored programs and key frames are acknowledged, and do nothing. */
  private execute(name: Name, motor: NmxMotor, data: number[]): void {
    const integer = (offset: number, length: number) =>
      readLittleEndian(data.slice(offset, offset + length).reverse(), 0, length, length === 4);
    const float = () => new DataView(new Uint8Array(data).buffer).getFloat32(0) || 0;
    const on = data[0] !== 0;
    if (name === "stopProgram") this.stopAll();
    if (name === "sendAllToStart") for (const each of this.motors) each.goTo(each.programStart);
    if (name === "setWatchdog") this.watchdog = on;
    if (name === "setJoystickMode") this.setJoystick(on);
    if (name === "setMotorEnable") motor.enabled = on;
    if (name === "stopMotor") motor.stop();
    if (name === "setMicrosteps" && [1, 2, 4, 8, 16].includes(data[0]!)) motor.microsteps = data[0]!;
    if (name === "setMaxSpeed") motor.maxSpeed = integer(0, 2);
    if (name === "setHomeHere") motor.count = 0;
    if (name === "setPosition") motor.count = integer(0, 4);
    if (name === "setProgramStart") motor.programStart = integer(0, 4);
    if (name === "setProgramStop") motor.programStop = integer(0, 4);
    if (name === "setContinuousSpeed") this.setSpeed(motor, float());
    if (name === "setContinuousAccel") motor.acceleration = Math.max(1e-3, Math.abs(float()));
    if (name === "sendHome") motor.goTo(0);
    if (name === "sendTo") motor.goTo(integer(0, 4));
    if (name === "sendToStart") motor.goTo(motor.programStart);
    if (name === "sendToStop") motor.goTo(motor.programStop);
    if (name === "move") motor.move(on ? 1 : -1, integer(1, 4) & MAX_U32);
    if (name === "setCameraEnable") this.camera.enabled = on;
    if (name === "setTriggerTime") this.camera.triggerMs = integer(0, 4) & MAX_U32;
    if (name === "exposeNow") this.expose();
    if (!(this.joystick && name === "setContinuousSpeed")) this.reply(1);
  }

  private setJoystick(on: boolean): void {
    this.joystick = on;
    if (on) for (const motor of this.motors) motor.speed = 0;
    else this.watchdog = false;
  }

  private setSpeed(motor: NmxMotor, speed: number): void {
    const starts = Math.abs(speed) > 1 && (Math.abs(motor.speed) < 1 || motor.speed * speed < 0);
    motor.speed = speed;
    if (this.joystick && starts) motor.move(Math.sign(speed), 0);
  }

  private expose(): void {
    const { camera } = this;
    if (camera.triggerMs === 0) return;
    camera.fired++;
    camera.busyUntil = this.time + camera.triggerMs;
    this.shots.push({ time: this.time, position: this.watched.axis.position, durationMs: camera.triggerMs });
  }

  private answer(name: keyof typeof QUERIES, motor: NmxMotor): void {
    if (name === "getName") {
      this.reply(1, [STRING_TYPE, ...asciiBytes("NMX".padEnd(10, "\0"))]);
      return;
    }
    const anyRunning = this.motors.some(({ running }) => running);
    const answers: Record<typeof name, [type: number, value: number | boolean]> = {
      getFirmwareVersion: [U32, 70],
      getRunTime: [U32, 0],
      getVoltage: [U32, this.volts * 100],
      getMotorCurrent: [U32, this.supply.milliamps(anyRunning) / 10],
      getPowerCycled: [U8, this.powerCycled],
      getPercentDone: [U8, 0],
      isAnyMotorRunning: [U8, anyRunning],
      getRunStatus: [U8, 0],
      getFreeMemory: [I16, 2048],
      getMicrosteps: [U8, motor.microsteps],
      getMaxSpeed: [U16, motor.maxSpeed],
      getPosition: [I32, motor.count],
      isMotorRunning: [U8, motor.running],
      getContinuousSpeed: [U32, motor.speed * 100],
      isCameraBusy: [U8, this.time < this.camera.busyUntil],
      getShotCount: [U16, this.camera.fired],
    };
    if (name === "getPowerCycled") this.powerCycled = false;
    const [type, value] = answers[name];
    this.reply(1, [type, ...bigEndian(Math.round(Number(value)), VALUE_TYPES[type]![0])]);
  }

  private reply(status: number, data: number[] = []): void {
    this.output(new Uint8Array([...HEADER, 0, 0, status, data.length, ...data]));
  }
}
