export type { Transport } from "../transport/transport.js";
export type { GrblSettings } from "./grbl-device.js";
export type { NmxSettings } from "./nmx-device.js";
export { type RigSimulatorOptions, simulateRig } from "./simulate-rig.js";
export {
  type CableOptions,
  createSimulator,
  type SimulatedController,
  type Simulator,
  type SimulatorOptions,
  type Truth,
  type UnplugOptions,
} from "./simulator.js";
export type { SmcSettings } from "./smc-device.js";
export type { SimulatedBattery } from "./supply.js";
export type { TicSettings } from "./tic-device.js";
export { createVirtualClock, type VirtualClock, type VirtualClockOptions } from "./virtual-clock.js";
export type { WireFaults } from "./wire.js";
