import { describePlan } from "./describe.js";
import { type PlanOptions, planFrom, requireShootable } from "./plan-options.js";
import { createTerminal } from "./terminal.js";

export async function planAction(camera: string[], options: PlanOptions & { json?: boolean }): Promise<void> {
  const plan = await planFrom(camera, options);
  console.log(options.json ? JSON.stringify(plan, null, 2) : describePlan(plan));
  requireShootable(plan);
  if (!options.json) plan.warnings.forEach(createTerminal().warn);
}
