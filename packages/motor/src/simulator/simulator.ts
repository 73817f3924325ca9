import { checkBytes, checkNumber } from "../core/check.js";
import { type Clock, createSystemClock, sleep } from "../core/clock.js";
import { MotorError } from "../core/error.js";
import { checkOptions } from "../core/options.js";
import { createTransportEmitter, type Transport } from "../transport/transport.js";
import { checkCable, checkController, checkSimulatorOptions } from "./check.js";
import type { Device } from "./device.js";
import { GrblDevice, type GrblSettings } from "./grbl-device.js";
import { NmxDevice, type NmxSettings } from "./nmx-device.js";
import { SmcDevice, type SmcSettings } from "./smc-device.js";
import { type SimulatedBattery, Supply } from "./supply.js";
import { TicDevice, type TicSettings } from "./tic-device.js";
import { createRandom, createWire, type WireFaults } from "./wire.js";

/** A controller, and the settings stored in it. */
export type SimulatedController = SmcSettings | TicSettings | NmxSettings | GrblSettings;

export interface SimulatorOptions {
  clock?: Clock;
  battery?: SimulatedBattery;
  /** The supply when there is no battery. The default is 12. */
  volts?: number;
}

export interface CableOptions {
  /** The default is the controller's usual rate. */
  baudRate?: number;
  /** Sends each write back to the host, as a shared line does. */
  echo?: boolean;
  /** Decides when the faults strike. The default is 1. */
  seed?: number;
  toController?: WireFaults;
  toHost?: WireFaults;
}

export interface UnplugOptions {
  /** The host gets no close event, and its writes vanish. */
  silent?: boolean;
}

/** What has physically happened. Lengths are steps, turns of a DC motor, or metres from `simulateRig`. */
export interface Truth {
  position: number;
  /** Per second. */
  speed: number;
  /** The extremes of the position so far. */
  lowest: number;
  highest: number;
  volts: number;
  usedMah: number;
  /** Each closing of the camera contact, with its time in epoch ms. */
  shots: { time: number; position: number; durationMs: number }[];
}

export interface Simulator {
  /** Plugs in a cable, in place of any earlier one, and returns the host's end. */
  connect(options?: CableOptions): Transport;
  /** Pulls the cable. */
  unplug(options?: UnplugOptions): void;
  /** Restarts the controller, as a brown-out does. */
  restart(): void;
  /** Holds the supply at this voltage. Without a value, it follows the battery again. */
  setVolts(volts?: number): void;
  /** Presses or releases a limit or kill switch. GRBL heeds it only with `$21=1`. */
  setLimitSwitch(pressed: boolean): void;
  truth(): Truth;
}

const BAUD_RATES = { smc: 9600, tic: 9600, nmx: 19200, grbl: 115200 };

function createDevice(controller: SimulatedController, clock: Clock, supply: Supply): Device {
  switch (controller.type) {
    case "smc":
      return new SmcDevice(clock, supply, controller);
    case "tic":
      return new TicDevice(clock, supply, controller);
    case "nmx":
      return new NmxDevice(clock, supply, controller);
    case "grbl":
      return new GrblDevice(clock, supply, controller);
  }
}

function plugCable(device: Device, clock: Clock, options: CableOptions & { baudRate: number }) {
  const events = createTransportEmitter();
  const line = { clock, baudRate: options.baudRate, random: createRandom(options.seed ?? 1) };
  let state: "up" | "silent" | "closed" = "up";
  const toHost = createWire({
    ...line,
    faults: options.toHost,
    deliver: (bytes) => state === "up" && events.emit("data", bytes),
  });
  const toController = createWire({
    ...line,
    faults: options.toController,
    deliver(bytes) {
      if (state !== "up") return;
      if (options.echo) toHost.send(bytes);
      device.receive(bytes);
    },
  });
  device.output = toHost.send;
  device.onConnect();

  const transport: Transport = {
    on: events.on,
    write(bytes) {
      if (state === "closed") throw new MotorError("closed", "The simulated port is closed");
      toController.send(checkBytes(bytes));
    },
    async close() {
      if (state === "up") await sleep(clock, toController.freeAt() - clock.now());
      state = "closed";
    },
  };
  function pull(silent: boolean) {
    if (state !== "up") return;
    state = silent ? "silent" : "closed";
    if (!silent) events.emit("close", undefined);
  }
  return { transport, pull };
}

/** A controller that consumes and answers the real bytes, with its motor and its supply. */
export function createSimulator(controller: SimulatedController, options: SimulatorOptions = {}): Simulator {
  checkController(controller);
  const { clock = createSystemClock(), battery, volts = 12 } = checkSimulatorOptions(options);
  const device = createDevice(controller, clock, new Supply(battery, volts));
  let cable: ReturnType<typeof plugCable> | undefined;
  return {
    connect(cableOptions = {}) {
      const { baudRate = BAUD_RATES[controller.type] } = checkCable(cableOptions);
      cable?.pull(false);
      cable = plugCable(device, clock, { ...cableOptions, baudRate });
      return cable.transport;
    },
    unplug(how = {}) {
      const { silent = false } = checkOptions("options", how, { silent: "boolean" });
      cable?.pull(silent);
    },
    restart: () => device.restart(),
    setVolts(forced) {
      device.sync();
      device.supply.forcedVolts = forced === undefined ? undefined : checkNumber("volts", forced, 0);
    },
    setLimitSwitch: (pressed) => device.setLimitSwitch(pressed),
    truth() {
      device.sync();
      return { ...device.motion(), volts: device.volts, usedMah: device.supply.usedMah, shots: device.shots };
    },
  };
}
