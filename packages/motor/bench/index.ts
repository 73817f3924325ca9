// Prints how the seeded shoots end and how true the long ones run. Time is simulated, so every machine agrees.
import { findBreaches, runFaultyShoot } from "../test/support/faulty-shoot.js";
import { CONTROLLERS } from "../test/support/rigs.js";
import { longPlan, stepAtEnd, watchShoot } from "../test/support/watched-shoot.js";

const shoots = Number(process.argv[2] ?? 1000);
const endings: Record<string, Record<string, number>> = {};
const count = (row: string, type: string, amount: number) => {
  endings[row] ??= Object.fromEntries(CONTROLLERS.map((each) => [each, 0]));
  endings[row][type] += amount;
};
for (let seed = 0; seed < shoots; seed++) {
  const shoot = await runFaultyShoot(seed);
  count(shoot.error?.code ?? "complete", shoot.type, 1);
  count("(said that it may be running)", shoot.type, shoot.error?.mayBeRunning ? 1 : 0);
  count("(promises broken; target 0)", shoot.type, findBreaches(shoot).length);
}
console.log(`${shoots} shoots under faults`);
console.table(Object.fromEntries(Object.entries(endings).sort()));

const long: Record<string, object> = {};
for (const type of CONTROLLERS) {
  const plan = longPlan(type);
  const { worstError, worstLateMs } = await watchShoot(plan);
  long[type] = {
    "worst error, mm": Number((1000 * worstError).toFixed(3)),
    ...(plan.stepsPerMetre && { "in steps; target < 1": Number((worstError / stepAtEnd(plan)).toFixed(2)) }),
    "latest frame, ms": Math.round(worstLateMs),
  };
}
console.log("10,000 frames along 50 m");
console.table(long);
