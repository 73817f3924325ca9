import type { Motor, MotorWarning } from "../control/motor.js";
import { POLL_MS } from "../control/supervisor.js";
import { type Clock, sleep } from "../core/clock.js";
import { interrupted, MotorError, throwIfAborted } from "../core/error.js";
import type { Turner } from "./carriage.js";
import { createDeadReckoning } from "./dead-reckoning.js";
import { SHORTEST_PULSE_MS, stoppingMargin } from "./envelope.js";
import { positionAfter, turnsAt, wiringSign } from "./mechanics.js";
import type { DcMotor, Rig } from "./rig.js";

/** A run takes a new duty once the pack has changed its speed by this share. */
const RETRIM = 0.01;

/** Times a DC motor, taking its speed to follow the duty times the supply voltage. */
export async function createDcTurner(
  motor: Motor,
  options: { rig: Rig; model: DcMotor; turns: number; clock: Clock; warn(warning: MotorWarning): void },
): Promise<Turner> {
  const { rig, model, clock, warn } = options;
  const sign = wiringSign(rig);
  const ratePerVolt = model.rpm / 60 / model.volts;
  const origin = positionAfter(rig, options.turns);
  let volts = (await motor.status()).volts ?? model.volts;
  const reckoning = createDeadReckoning(options.turns, clock.now());
  let lost = false;
  let saturated = false;
  let halt: MotorError | undefined;
  let cruise: { rate: number; duty: number } | undefined;
  let enabled = false;
  /** The last duty that was asked for is not 0. */
  let driven = false;
  let calls = 0;
  let limitTimer: unknown;

  const turns = () => reckoning.turnsAt(clock.now());

  function dutyFor(rate: number): number {
    const duty = Math.abs(rate) / (ratePerVolt * volts);
    if (duty > 1 + RETRIM && !saturated) {
      saturated = true;
      warn({ code: "duty-saturated", message: `At ${volts.toFixed(1)} V the motor is slower than asked.` });
    }
    return sign * Math.sign(rate) * Math.max(model.minDuty, Math.min(1, duty));
  }

  function setDuty(duty: number): Promise<void> {
    reckoning.holdUntil(clock.now());
    driven = duty !== 0;
    return motor.run(duty);
  }

  function stop(): Promise<void> {
    calls++;
    cruise = undefined;
    clock.clearTimeout(limitTimer);
    return setDuty(0);
  }

  /** The last place, in turns, from which the motor surely stops inside the limit. */
  function bound(rate: number): number {
    const { min, max } = rig.travel;
    // Half the margin: the planner keeps all of it, so a planned shoot never comes this far.
    const margin = (limit: number) =>
      stoppingMargin(rig, limit, limit - origin) - stoppingMargin(rig, limit) / 2;
    return turnsAt(rig, rate > 0 ? max - margin(max) : min + margin(min));
  }

  function requirePosition(): void {
    if (!lost) return;
    const message = "The position is lost. Measure it, and open the carriage again.";
    throw new MotorError("position-unknown", message, { cause: halt });
  }

  // A failure of either command has already become a halt event.
  function superviseCruise(): void {
    clock.clearTimeout(limitTimer);
    if (!cruise) return;
    const remainingMs = (1000 * (bound(cruise.rate) - turns())) / (sign * cruise.duty * volts * ratePerVolt);
    if (remainingMs < 1) {
      // In this order, a listener that throws cannot keep the motor running.
      stop()
        .then(() => warn({ code: "travel-limit", message: "The carriage stopped for its travel limit." }))
        .catch(() => {});
      return;
    }
    // Replies may fail to come just when the limit does.
    limitTimer = clock.setTimeout(superviseCruise, Math.min(remainingMs, 60_000));
    if (Math.abs(dutyFor(cruise.rate) / cruise.duty - 1) <= RETRIM) return;
    cruise.duty = dutyFor(cruise.rate);
    setDuty(cruise.duty).catch(() => {});
  }

  motor.on("status", (status) => {
    volts = status.volts ?? volts;
    reckoning.sample(sign * (status.speed ?? 0) * volts * ratePerVolt, status.time);
    enabled = status.enabled;
    if (enabled) halt = undefined;
    else cruise = undefined;
    superviseCruise();
  });
  motor.on("halt", (error) => {
    halt = error;
    lost ||= error.mayBeRunning === true || error.code === "controller-restarted";
    enabled = false;
    cruise = undefined;
    superviseCruise();
  });

  return {
    turns: () => (lost ? undefined : turns()),
    async moveTo(target, rate, signal) {
      throwIfAborted(signal);
      requirePosition();
      const stopping = driven ? stop() : undefined;
      const call = ++calls;
      if (stopping) await stopping;
      if (call !== calls) throw interrupted();
      const direction = Math.sign(target - turns());
      const end = direction > 0 ? Math.min(target, bound(1)) : Math.max(target, bound(-1));
      const duty = dutyFor(direction * rate);
      const remainingMs = () => (1000 * direction * (end - turns())) / (Math.abs(duty) * volts * ratePerVolt);
      if (end !== target)
        warn({ code: "travel-limit", message: "The carriage stops short of its travel limit." });
      // What is too short to drive is left for the next move, which aims at its own absolute target.
      if (!(remainingMs() >= SHORTEST_PULSE_MS)) return;

      // A limit stored in the controller can hold the motor at a standstill without any error.
      const deadline = clock.now() + 3 * remainingMs() + 10_000;
      await setDuty(duty);
      while (remainingMs() >= 1 && call === calls && enabled && !signal?.aborted && clock.now() < deadline) {
        await sleep(clock, Math.min(POLL_MS, remainingMs()), signal);
      }
      if (call !== calls) throw halt ?? interrupted();
      const late = clock.now() >= deadline && remainingMs() >= 1;
      const cutShort = !enabled;
      await stop();
      if (halt) throw halt;
      throwIfAborted(signal);
      if (cutShort) throw new MotorError("interrupted", "The motor was disabled in mid-move.");
      if (!late) return;
      const message =
        "The motor runs far slower than asked. Check the speed limits stored in the controller.";
      throw new MotorError("command-failed", message, { mayBeRunning: false });
    },
    async run(rate) {
      requirePosition();
      if ((bound(rate) - turns()) * rate <= 0) {
        throw new MotorError("travel-limit", "The carriage is at its travel limit. Run the other way.");
      }
      const call = ++calls;
      cruise = undefined;
      const duty = dutyFor(rate);
      await setDuty(duty);
      if (call === calls) cruise = { rate, duty };
      superviseCruise();
    },
    stop,
  };
}
