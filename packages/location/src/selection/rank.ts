import { ACCURACIES, CAPABILITIES, POWERS, type ProviderProperties } from "./criteria.js";

/** What counts first among matches. `"power"` is the order of Android 1.x to 4.0. */
export type Ranking = "accuracy" | "power";
export const RANKINGS: readonly Ranking[] = ["accuracy", "power"];

export type RankReason = "less-accurate" | "more-power" | "fewer-capabilities" | "listed-later";

/** Lower is better. */
const PENALTIES = {
  "less-accurate": (provider: ProviderProperties) => ACCURACIES.indexOf(provider.accuracy),
  "more-power": (provider: ProviderProperties) => POWERS.indexOf(provider.power),
  "fewer-capabilities": (provider: ProviderProperties) =>
    CAPABILITIES.filter((capability) => !provider[capability]).length,
};

const TESTS = {
  accuracy: ["less-accurate", "more-power", "fewer-capabilities"],
  power: ["more-power", "less-accurate", "fewer-capabilities"],
} as const;

/** The first test on which two providers differ. */
export function decidingTest(a: ProviderProperties, b: ProviderProperties, ranking: Ranking): RankReason {
  return TESTS[ranking].find((test) => PENALTIES[test](a) !== PENALTIES[test](b)) ?? "listed-later";
}

/** Best first. The sort is stable, which leaves full ties in list order. */
export function rank<P extends ProviderProperties>(providers: readonly P[], ranking: Ranking): P[] {
  return [...providers].sort((a, b) => {
    const test = decidingTest(a, b, ranking);
    return test === "listed-later" ? 0 : PENALTIES[test](a) - PENALTIES[test](b);
  });
}
