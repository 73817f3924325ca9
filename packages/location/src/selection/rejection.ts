import {
  ACCURACIES,
  CAPABILITIES,
  type Capability,
  type Criteria,
  POWERS,
  type ProviderProperties,
} from "./criteria.js";
import type { RankReason } from "./rank.js";

/** Why a manager, which watches its providers, leaves one out before matching. */
export type Exclusion = "permission" | "unavailable" | "silent" | "recovering";

/**
 * Why a provider was not chosen: it was out before matching, it fails a criterion, or it matches and ranks
 * lower.
 */
export type RejectionReason =
  Exclusion | "disabled" | "cost" | "accuracy" | "power" | Capability | RankReason;

export interface Rejection {
  name: string;
  /** Never empty. Criteria are judged as they stand after loosening. */
  reasons: RejectionReason[];
  /** The reasons as one English sentence. */
  message: string;
}

const PHRASES: Record<RejectionReason, string> = {
  permission: "is not covered by the permission",
  unavailable: "is unavailable",
  silent: "has gone silent",
  recovering: "has not been back for long enough",
  disabled: "is disabled",
  cost: "costs money",
  accuracy: "is not accurate enough",
  power: "draws too much power",
  altitude: "gives no altitude",
  speed: "gives no speed",
  bearing: "gives no bearing",
  "less-accurate": "is less accurate than the chosen provider",
  "more-power": "draws more power than the chosen provider",
  "fewer-capabilities": "gives fewer of altitude, speed and bearing than the chosen provider",
  "listed-later": "ties with the chosen provider and is listed later",
};

export function rejection(name: string, reasons: RejectionReason[]): Rejection {
  return { name, reasons, message: `${name} ${reasons.map((reason) => PHRASES[reason]).join(" and ")}` };
}

function exceeds<Level>(levels: readonly Level[], level: Level, limit: Level | undefined): boolean {
  return limit !== undefined && levels.indexOf(level) > levels.indexOf(limit);
}

/** Everything that keeps a provider from matching. Empty for a match. */
export function mismatches(
  provider: ProviderProperties,
  criteria: Criteria,
  includeDisabled: boolean,
): RejectionReason[] {
  const reasons: RejectionReason[] = [];
  if (provider.enabled === false && !includeDisabled) reasons.push("disabled");
  if (provider.cost && !criteria.costAllowed) reasons.push("cost");
  if (exceeds(ACCURACIES, provider.accuracy, criteria.accuracy)) reasons.push("accuracy");
  if (exceeds(POWERS, provider.power, criteria.power)) reasons.push("power");
  for (const capability of CAPABILITIES) {
    if (criteria[capability] && !provider[capability]) reasons.push(capability);
  }
  return reasons;
}
