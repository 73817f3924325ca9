import { ACCURACIES, type Accuracy, type Capability, type Criteria, POWERS, type Power } from "./criteria.js";

/** One loosening of the criteria. `to` is null when the requirement is dropped. */
export type Step = { message: string } & (
  | { criterion: "power"; from: Power; to: Power | null }
  | { criterion: "accuracy"; from: Accuracy; to: Accuracy | null }
  | { criterion: Capability; from: true; to: null }
);

function levelAfter<Level>(levels: readonly Level[], level: Level): Level | null {
  return levels[levels.indexOf(level) + 1] ?? null;
}

function describe(criterion: string, from: string | true, to: string | null): string {
  return to ? `${criterion} loosened from ${from} to ${to}` : `${criterion} requirement dropped`;
}

/** The next loosening, or undefined when none is left. Cost is never one. */
export function nextStep(criteria: Criteria): Step | undefined {
  const { power, accuracy } = criteria;
  if (power) {
    const to = levelAfter(POWERS, power);
    return { criterion: "power", from: power, to, message: describe("power", power, to) };
  }
  if (accuracy) {
    const to = levelAfter(ACCURACIES, accuracy);
    return { criterion: "accuracy", from: accuracy, to, message: describe("accuracy", accuracy, to) };
  }
  const criterion = (["bearing", "speed", "altitude"] as const).find((capability) => criteria[capability]);
  return criterion && { criterion, from: true, to: null, message: describe(criterion, true, null) };
}

export function applyStep(criteria: Criteria, { criterion, to }: Step): Criteria {
  const loosened = { ...criteria, [criterion]: to };
  if (to === null) delete loosened[criterion];
  return loosened;
}
