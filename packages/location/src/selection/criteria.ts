import { checkChoice, checkFlag, checkObject, checkOptions, checkText, show } from "../check.js";

export type Accuracy = "fine" | "coarse";
export type Power = "low" | "medium" | "high";
export type Capability = "altitude" | "speed" | "bearing";

/** Best first. */
export const ACCURACIES: readonly Accuracy[] = ["fine", "coarse"];
/** Thriftiest first. */
export const POWERS: readonly Power[] = ["low", "medium", "high"];
export const CAPABILITIES: readonly Capability[] = ["altitude", "speed", "bearing"];
export const CRITERIA = ["accuracy", "power", "altitude", "speed", "bearing", "costAllowed"] as const;

/** What a provider offers and what it takes. Flags default to false, `enabled` to true. */
export interface ProviderProperties {
  name: string;
  accuracy: Accuracy;
  power: Power;
  altitude?: boolean;
  speed?: boolean;
  bearing?: boolean;
  /** Using it can cost money. */
  cost?: boolean;
  enabled?: boolean;
}

/** What a caller needs. Empty criteria accept every free provider. */
export interface Criteria {
  /** The worst accuracy that will do. */
  accuracy?: Accuracy;
  /** The most power that may be drawn. */
  power?: Power;
  altitude?: boolean;
  speed?: boolean;
  bearing?: boolean;
  costAllowed?: boolean;
}

export function checkProvider(provider: ProviderProperties): void {
  checkObject("A provider", provider);
  checkText("A provider's name", provider.name);
  const owner = `of provider ${show(provider.name)}`;
  checkChoice(`accuracy ${owner}`, provider.accuracy, ACCURACIES);
  checkChoice(`power ${owner}`, provider.power, POWERS);
  for (const flag of [...CAPABILITIES, "cost", "enabled"] as const) {
    checkFlag(`${flag} ${owner}`, provider[flag]);
  }
}

/** A checked copy that holds only what is asked for. */
export function copyCriteria(criteria: Criteria): Criteria {
  checkOptions("criteria", criteria, CRITERIA);
  const { accuracy, power } = criteria;
  const copy: Criteria = {};
  if (accuracy != null) copy.accuracy = checkChoice("criteria.accuracy", accuracy, ACCURACIES);
  if (power != null) copy.power = checkChoice("criteria.power", power, POWERS);
  for (const flag of [...CAPABILITIES, "costAllowed"] as const) {
    checkFlag(`criteria.${flag}`, criteria[flag]);
    if (criteria[flag]) copy[flag] = true;
  }
  return copy;
}
