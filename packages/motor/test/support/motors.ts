import { openGrbl } from "../../src/grbl/index.js";
import { openNmx } from "../../src/nmx/index.js";
import { createSimulator, createVirtualClock } from "../../src/simulator/index.js";
import { openSmc } from "../../src/smc/index.js";
import { openTic } from "../../src/tic/index.js";

export const OPEN = { smc: openSmc, tic: openTic, nmx: openNmx, grbl: openGrbl };

/** A speed that each controller can hold. */
export const CRUISE = { smc: 0.5, tic: 200, nmx: 200, grbl: 200 };

/** Records each write, and lets `tamper.incoming` change, hold back or drop what the controller sends. */
export function tap(transport, clock) {
  const writes = [];
  const tamper = { incoming: (bytes, deliver) => deliver(bytes), outgoing: (bytes) => bytes };
  const tapped = {
    write(bytes) {
      writes.push({ time: clock.now(), bytes });
      return transport.write(tamper.outgoing(bytes));
    },
    on: (name, listener) =>
      transport.on(name, name === "data" ? (bytes) => tamper.incoming(bytes, listener) : listener),
    close: () => transport.close(),
  };
  return { transport: tapped, writes, tamper };
}

/** A motor on a simulator and a virtual clock. Unless `ready` is false, it is enabled and at step 0. */
export async function openBench(type, { stored = {}, supply, cable, ready = true, ...options } = {}) {
  const clock = createVirtualClock();
  const simulator = createSimulator({ type, ...stored }, { clock, ...supply });
  const { transport, writes, tamper } = tap(simulator.connect(cable), clock);
  const motor = await clock.run(OPEN[type](transport, { clock, ...options }));
  const halts = [];
  const warnings = [];
  motor.on("halt", (error) => halts.push(error));
  motor.on("warning", ({ code }) => warnings.push(code));
  if (ready && motor.abilities.position) await clock.run(motor.setPosition(0));
  if (ready) await clock.run(motor.enable());
  return { clock, simulator, motor, writes, tamper, halts, warnings };
}

/** The error that a promise rejects with, as virtual time passes. */
export function failureOf(clock, work) {
  return clock.run(work).then(
    () => Promise.reject(new Error("It did not fail.")),
    (error) => error,
  );
}
