import { checkChoice, checkFlag, checkOptions, invalidArgument } from "../check.js";
import { type Criteria, checkProvider, copyCriteria, type ProviderProperties } from "./criteria.js";
import { decidingTest, RANKINGS, type Ranking, rank } from "./rank.js";
import { type Exclusion, mismatches, type Rejection, rejection } from "./rejection.js";
import { applyStep, nextStep, type Step } from "./relax.js";

export interface SelectOptions {
  /** Default `"accuracy"`. */
  ranking?: Ranking;
  /** Lets disabled providers compete. Default false. */
  includeDisabled?: boolean;
}

export interface ProviderSelection<P extends ProviderProperties = ProviderProperties> {
  /** The winner, as it was passed in, or null when even the loosest criteria match nothing. */
  provider: P | null;
  /** What was loosened, in order. Empty when the criteria were met as given. */
  relaxed: Step[];
  /** Every other provider, in list order. */
  rejected: Rejection[];
}

function checkInput(
  providers: readonly ProviderProperties[],
  options: SelectOptions,
): Required<SelectOptions> {
  if (!Array.isArray(providers)) throw invalidArgument("providers", "an array", providers);
  for (const provider of providers) checkProvider(provider);
  checkOptions("options", options, ["ranking", "includeDisabled"]);
  checkFlag("includeDisabled", options.includeDisabled);
  return {
    ranking: checkChoice("ranking", options.ranking ?? "accuracy", RANKINGS),
    includeDisabled: options.includeDisabled ?? false,
  };
}

/** The providers that meet the criteria as given, best first. Nothing is loosened. */
export function matchProviders<P extends ProviderProperties>(
  providers: readonly P[],
  criteria: Criteria = {},
  options: SelectOptions = {},
): P[] {
  const { ranking, includeDisabled } = checkInput(providers, options);
  const wanted = copyCriteria(criteria);
  return rank(
    providers.filter((provider) => mismatches(provider, wanted, includeDisabled).length === 0),
    ranking,
  );
}

/**
 * The best provider for the criteria. Among matches the most accurate wins, then the lowest power, then the
 * most of altitude, speed and bearing, then the first listed. With no match the criteria are loosened, each
 * step on top of the last: power, accuracy, bearing, speed, altitude. Cost is never loosened.
 *
 * @example
 * selectProvider([{ name: "gps", accuracy: "fine", power: "high" }], { power: "medium" }).relaxed;
 * // [{ criterion: "power", from: "medium", to: "high", message: "power loosened from medium to high" }]
 */
export function selectProvider<P extends ProviderProperties>(
  providers: readonly P[],
  criteria: Criteria = {},
  options: SelectOptions = {},
): ProviderSelection<P> {
  return selectExcluding(providers, criteria, options, () => undefined);
}

/** `selectProvider` for a caller that knows of further reasons to leave providers out. */
export function selectExcluding<P extends ProviderProperties>(
  providers: readonly P[],
  criteria: Criteria,
  options: SelectOptions,
  exclusionOf: (provider: P) => Exclusion | undefined,
): ProviderSelection<P> {
  const { ranking, includeDisabled } = checkInput(providers, options);
  let wanted = copyCriteria(criteria);
  const faultsOf = (provider: P) => {
    const exclusion = exclusionOf(provider);
    const faults = mismatches(provider, wanted, includeDisabled);
    return exclusion ? [exclusion, ...faults] : faults;
  };
  const matches = (provider: P) => faultsOf(provider).length === 0;

  const relaxed: Step[] = [];
  while (!providers.some(matches)) {
    const step = nextStep(wanted);
    if (!step) break;
    relaxed.push(step);
    wanted = applyStep(wanted, step);
  }

  const winner = rank(providers.filter(matches), ranking)[0] ?? null;
  const winnerIndex = winner ? providers.indexOf(winner) : -1;
  const rejected = providers
    .filter((_, index) => index !== winnerIndex)
    .map((loser) => {
      const reasons = faultsOf(loser);
      if (winner && reasons.length === 0) reasons.push(decidingTest(winner, loser, ranking));
      return rejection(loser.name, reasons);
    });
  return { provider: winner, relaxed, rejected };
}
