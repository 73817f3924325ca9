import { checkAtLeast, checkObject, checkPositive } from "../check.js";
import { Timer } from "../clock.js";
import { LocationError } from "../error.js";
import type { ProviderFix } from "../fix.js";
import { selectProvider } from "../selection/select.js";
import { FUSED, type Hub, PASSIVE } from "./hub.js";
import type { LocationRequest } from "./request.js";
import type { Reading, Slot } from "./slot.js";
import { checkSubscribable, subscribe } from "./subscription.js";

/** A request for one fix. */
export type CurrentRequest = LocationRequest & {
  /** Default 30,000. */
  timeoutMs?: number;
  /** Accepts a fix that arrived up to this long ago, and then starts nothing. Default: only a new fix will do. */
  maxAgeMs?: number;
};

const DEFAULT_TIMEOUT_MS = 30_000;

/** The provider that the request would start with. Undefined when it draws on them all. */
function firstChoice(hub: Hub, request: LocationRequest): Slot | undefined {
  if (request.provider === PASSIVE || request.provider === FUSED) return undefined;
  if (request.provider !== undefined) {
    const slot = hub.slot(request.provider);
    if (!slot.enabled) throw new LocationError("no-provider", `${slot.name} is disabled. Enable it first.`);
    return slot;
  }
  const { provider, rejected } = selectProvider(hub.infos, request.criteria ?? {}, {
    ranking: request.ranking,
  });
  if (provider) return hub.slot(provider.name);
  const why = rejected.map(({ message }) => message).join("; ") || "none is registered";
  throw new LocationError("no-provider", `No provider can be used: ${why}.`);
}

function timedOut(hub: Hub, timeoutMs: number): LocationError {
  const running = hub.infos.filter(({ status }) => status !== "idle");
  const states = running.map(
    ({ name, error }) => error?.message.replace(/\.$/, "") ?? `${name} has given none`,
  );
  const message = `No fix came within ${timeoutMs} ms: ${states.join("; ") || "no provider is running"}.`;
  return new LocationError("timeout", message, { cause: running.find(({ error }) => error)?.error });
}

function awaitFix(hub: Hub, request: LocationRequest, timeoutMs: number): Promise<ProviderFix> {
  const subscription = subscribe(hub, request);
  const timer = new Timer(hub.clock);
  return new Promise((resolve, reject) => {
    timer.set(timeoutMs, () => {
      reject(timedOut(hub, timeoutMs));
      subscription.close();
    });
    subscription.on("fix", (fix) => {
      resolve(fix);
      subscription.close();
    });
    subscription.on("close", () => {
      timer.clear();
      if (request.signal?.aborted) reject(request.signal.reason);
      else if (hub.closed)
        reject(new LocationError("closed", "The location manager was closed before a fix came."));
      else reject(new LocationError("no-provider", `${request.provider} ended before it gave a fix.`));
    });
  });
}

export async function getCurrent(hub: Hub, current: CurrentRequest): Promise<ProviderFix> {
  checkObject("The request", current);
  const { timeoutMs = DEFAULT_TIMEOUT_MS, maxAgeMs = 0, ...request } = current;
  checkSubscribable(hub, request);
  checkPositive("timeoutMs", timeoutMs);
  checkAtLeast("maxAgeMs", maxAgeMs, 0);
  const slot = firstChoice(hub, request);
  const last: Reading | undefined = slot ? slot.last : hub.latest;
  const known = maxAgeMs > 0 ? hub.lastKnown(last) : undefined;
  return known && known.ageMs <= maxAgeMs ? known.fix : awaitFix(hub, request, timeoutMs);
}
