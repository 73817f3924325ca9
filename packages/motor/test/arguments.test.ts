// What a caller without TypeScript gets wrong. Each is refused by name, before anything moves.
import { expect, test } from "vitest";
import { openWebSerial } from "../src/browser/index.js";
import * as grbl from "../src/grbl/index.js";
import {
  createBatteryGuard,
  createTransportPair,
  defaultRig,
  framePosition,
  openCarriage,
  planShoot,
  ropeSpeed,
  runShoot,
} from "../src/index.js";
import * as nmx from "../src/nmx/index.js";
import { openSerial, openTcp } from "../src/node/index.js";
import { createSimulator, createVirtualClock, simulateRig } from "../src/simulator/index.js";
import * as smc from "../src/smc/index.js";
import * as tic from "../src/tic/index.js";
import { OPEN, openBench } from "./support/motors.js";
import { CONTROLLERS, openRig } from "./support/rigs.js";

const REQUEST = { frames: 3, intervalMs: 10_000, exposureMs: 1000, distance: 0.02 };
const plan = planShoot(defaultRig, REQUEST);

function expectRefusal(call, message, code = "invalid-argument") {
  const refusal = { name: "MotorError", code, message: expect.stringMatching(message) };
  return expect((async () => call())()).rejects.toMatchObject(refusal);
}

test.each([
  [
    /"devicenumber" is unknown in options. Use deviceNumber/,
    () => tic.encode({ type: "energize" }, { devicenumber: 1 }),
  ],
  [/options must be an object, not 14/, () => tic.encode({ type: "energize" }, 14)],
  [/crcForCommands must be a boolean/, () => smc.encode({ type: "stopMotor" }, { crcForCommands: "false" })],
  [/"adress" is unknown/, () => nmx.encode({ type: "stopMotor" }, { adress: 4 })],
  [/bytes must be a Uint8Array, not "ab"/, () => tic.decode({ type: "getVinVoltage" }, "ab")],
  [/bytes must be a Uint8Array/, () => smc.createDecoder({ type: "getFirmwareVersion" }).push("abcd")],
  [/bytes must be a Uint8Array/, () => grbl.createDecoder().push("ok\r\n")],
  [/bytes must be a Uint8Array/, () => nmx.createDecoder().push()],
  [/bytes must be a Uint8Array/, () => createTransportPair()[0].write("?")],
  [/"getVin" is not a command type/, () => tic.replyLength({ type: "getVin" })],
  [/energize has no reply/, () => tic.createDecoder({ type: "energize" })],
  [/word must be/, () => tic.errorNames()],
  [/A byte must be/, () => tic.crc7("ab")],
  [/event must be/, () => grbl.createStreamer().receive("ok")],
  [/"easein" is unknown in request/, () => planShoot(defaultRig, { ...REQUEST, easein: 0.2 })],
  [/frames must be .*, not "3"/, () => planShoot(defaultRig, { ...REQUEST, frames: "3" })],
  [/plan must be/, () => framePosition(REQUEST, 0)],
  [/rpm must be/, () => ropeSpeed(defaultRig.drive, 1)],
  [/time must be/, () => createBatteryGuard({ cells: 3 }).add(9.5)],
  [/transport must be .*await it/, () => tic.openTic(Promise.resolve())],
  [/options must be an object, not 9600/, () => openSerial("port", 9600)],
  [/address.host must be/, () => openTcp({ hostname: "bridge" })],
  [/port must be/, () => openWebSerial({}, { baudRate: 9600 })],
  [/capacityMah must be/, () => createSimulator({ type: "tic" }, { battery: { cells: 3 } })],
  [/"dorp" is unknown in toHost/, () => simulateRig(defaultRig).connect({ toHost: { dorp: 0.1 } })],
  [/start must be/, () => createVirtualClock({ start: new Date(0) })],
  [/work must be a promise, not a function/, () => createVirtualClock().run(async () => {})],
])("%s", (message, call) => expectRefusal(call, message));

test.each([
  [/gearRatio/, { gearRatio: 0 }],
  [/travel.max/, { travel: { min: 0, maximum: 5 } }],
])("a rig that a program puts together is checked like a file: %s", async (message, changes) => {
  const rig = { ...defaultRig, ...changes };
  await expectRefusal(() => planShoot(rig, REQUEST), message, "invalid-rig");
  await expectRefusal(() => simulateRig(rig), message, "invalid-rig");
  await expectRefusal(
    () => openCarriage(createTransportPair()[0], rig, { position: 0 }),
    message,
    "invalid-rig",
  );
});

test.each(CONTROLLERS)(
  "%s does not open with a guard that would be off, and frees the port",
  async (type) => {
    for (const [options, message] of [
      [{ limits: { min: 0, max: 5 } }, /"limits" is unknown.*travel/],
      [{ travel: null }, /travel must be an object/],
      [{ batery: { cells: 3 } }, /"batery" is unknown/],
      [{ battery: { cells: 3, stopVolts: 3.6 } }, /"stopVolts" is unknown in battery/],
      [{ signal: new AbortController() }, /signal must be an AbortSignal/],
      [null, /options must be an object/],
    ]) {
      const [transport] = createTransportPair();
      await expectRefusal(() => OPEN[type](transport, options), message);
      await expect(transport.write(Uint8Array.of(0))).rejects.toMatchObject({ code: "closed" });
    }
  },
);

test.each([
  [/options must be an object, not 50/, (motor) => motor.moveTo(100, 50)],
  [/"sped" is unknown/, (motor) => motor.moveTo(100, { sped: 5 })],
  [/timeoutMs must be/, (motor) => motor.moveTo(100, { timeoutMs: Number.NaN })],
  [/speed in steps\/s must be/, (motor) => motor.run("100")],
  [/signal must be/, (motor) => motor.run(100, { signal: new AbortController() })],
  [/"aborted" is unknown/, (motor) => motor.run(100, new AbortController().signal)],
  [/options must be an object/, (motor) => motor.trigger(100)],
  [/one of status, warning, halt, not "error"/, (motor) => motor.on("error", () => {})],
])("a motor: %s", async (message, call) => {
  const { clock, motor, simulator } = await openBench("nmx");
  await expectRefusal(() => call(motor), message);
  await clock.advance(1000);
  expect(simulator.truth()).toMatchObject({ highest: 0, shots: [] });
});

test.each([
  [/"onframe" is unknown/, (carriage) => runShoot(carriage, plan, { onframe() {} })],
  [/camera must be a function/, (carriage) => runShoot(carriage, plan, { camera: "gphoto2" })],
  [/plan must be/, (carriage) => runShoot(carriage, REQUEST)],
  [/carriage must be/, (carriage) => runShoot(carriage.motor, plan)],
  [/not "halt"/, (carriage) => carriage.on("halt", () => {})],
])("a carriage: %s", async (message, call) => {
  const { clock, carriage } = await openRig(defaultRig);
  await expectRefusal(() => call(carriage), message);
  expect((await clock.run(carriage.motor.status())).enabled).toBe(false);
});
