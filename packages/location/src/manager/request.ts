import {
  checkAtLeast,
  checkChoice,
  checkFlag,
  checkMethods,
  checkObject,
  checkOptions,
  checkPositive,
  show,
} from "../check.js";
import { LocationError } from "../error.js";
import { CRITERIA, type Criteria, copyCriteria } from "../selection/criteria.js";
import { RANKINGS, type Ranking } from "../selection/rank.js";
import { FUSED } from "./hub.js";

/**
 * Which sources the fused provider runs: all of them, those of up to medium power, those of low power, or none.
 */
export type FusedPriority = "high-accuracy" | "balanced" | "low-power" | "passive";

interface AnyRequest {
  /** Drops a fix that comes sooner than this after the last one delivered, less 10% (at most 30 s) for jitter. */
  minTimeMs?: number;
  /** Metres. Drops a fix that is no further than this from the last one delivered. */
  minDistance?: number;
  signal?: AbortSignal;
}

/** Fixes from the best working provider, with failover. */
export interface CriteriaRequest extends AnyRequest {
  provider?: undefined;
  criteria?: Criteria;
  ranking?: Ranking;
  /** How long past its interval a provider may be quiet before it is left. Default: the provider's own. */
  silenceMs?: number;
  /** How long a lost provider must work before it is used again. It doubles with each relapse. Default 5000. */
  recoveryMs?: number;
}

/** Fixes from one provider. `"passive"` gives those of every running provider and starts none. */
export interface NamedRequest extends AnyRequest {
  provider: string;
}

/** The best of the latest fixes of several providers. */
export interface FusedRequest extends Omit<AnyRequest, "minTimeMs"> {
  provider: "fused";
  /** Default `"balanced"`. */
  priority?: FusedPriority;
  /** The pace that this caller asks for. Default 0, which takes every fix. */
  intervalMs?: number;
  /** The fastest pace it accepts when others keep a provider busier. Default a sixth of `intervalMs`. */
  fastestIntervalMs?: number;
  costAllowed?: boolean;
}

export type LocationRequest = CriteriaRequest | NamedRequest | FusedRequest;

const CRITERIA_ONLY = ["criteria", "ranking", "silenceMs", "recoveryMs"] as const;
const FUSED_ONLY = ["priority", "intervalMs", "fastestIntervalMs", "costAllowed"] as const;
const COMMON = ["provider", "minTimeMs", "minDistance", "signal"] as const;

type LooseRequest = Omit<CriteriaRequest, "provider"> &
  Omit<FusedRequest, "provider"> &
  Criteria & { provider?: string };

/** An option that would do nothing is refused, since the caller believes that it does something. */
function refuse(request: LooseRequest, names: readonly (keyof LooseRequest)[], advice: string): void {
  const name = names.find((candidate) => request[candidate] !== undefined);
  if (name) throw new LocationError("invalid-argument", `The request's ${name} ${advice}.`);
}

export function checkRequest(request: LooseRequest): void {
  checkObject("The request", request);
  const { provider } = request;
  if (provider === undefined) refuse(request, CRITERIA, "belongs inside its criteria");
  else refuse(request, CRITERIA_ONLY, `does not go with provider ${show(provider)}; give one or the other`);
  if (provider === FUSED)
    refuse(request, ["minTimeMs"], "does not go with the fused provider; use intervalMs");
  else refuse(request, FUSED_ONLY, 'goes only with provider "fused"');
  checkOptions("The request", request, [...COMMON, ...CRITERIA_ONLY, ...FUSED_ONLY]);
  checkMethods("signal", request.signal, ["addEventListener", "removeEventListener"]);

  for (const name of ["minTimeMs", "minDistance", "recoveryMs", "intervalMs", "fastestIntervalMs"] as const) {
    checkAtLeast(name, request[name] ?? 0, 0);
  }
  copyCriteria(request.criteria ?? {});
  checkChoice("ranking", request.ranking ?? "accuracy", RANKINGS);
  checkPositive("silenceMs", request.silenceMs ?? 1);
  checkChoice("priority", request.priority ?? "balanced", [
    "high-accuracy",
    "balanced",
    "low-power",
    "passive",
  ]);
  checkFlag("costAllowed", request.costAllowed);
}
