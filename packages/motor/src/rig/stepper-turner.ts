import type { Motor, MotorStatus } from "../control/motor.js";
import type { Clock } from "../core/clock.js";
import type { Turner } from "./carriage.js";
import { stepLimits, stepsPerTurn, wiringSign } from "./mechanics.js";
import type { Rig, StepperMotor } from "./rig.js";

export async function createStepperTurner(
  motor: Motor,
  { rig, model, turns, clock }: { rig: Rig; model: StepperMotor; turns: number; clock: Clock },
): Promise<Turner> {
  const perTurn = wiringSign(rig) * stepsPerTurn(model);
  const limits = stepLimits(rig, model);
  const { minSpeed, maxSpeed } = motor.abilities;
  const stepSpeed = (rate: number) => Math.max(minSpeed, Math.min(maxSpeed, Math.abs(rate * perTurn)));
  // Each absolute target is rounded, never an increment, so rounding does not add up.
  const stepAt = (at: number) => Math.round(at * perTurn) + 0;
  let runSpeed = 0;
  let lost = false;

  await motor.setPosition(stepAt(turns));
  let latest: MotorStatus = await motor.status();
  motor.on("status", (status) => {
    latest = status;
  });
  motor.on("halt", ({ mayBeRunning }) => {
    lost = mayBeRunning === true;
    runSpeed = 0;
  });

  return {
    turns() {
      if (lost || latest.position === undefined) return undefined;
      const since = latest.moving ? ((latest.speed ?? runSpeed) * (clock.now() - latest.time)) / 1000 : 0;
      return (latest.position + since) / perTurn;
    },
    moveTo(target, rate, signal) {
      runSpeed = 0;
      return motor.moveTo(Math.max(limits.min, Math.min(limits.max, stepAt(target))), {
        speed: stepSpeed(rate),
        signal,
      });
    },
    run(rate) {
      runSpeed = Math.sign(rate * perTurn) * stepSpeed(rate);
      return motor.run(runSpeed);
    },
    stop() {
      runSpeed = 0;
      return motor.stop();
    },
  };
}
