// What the service and the page must agree on. The page bundles this file, so it imports nothing.

/** The device whose track the service's own receivers write, whichever of them is in use. */
export const RECEIVER = "receiver";

/** The characters that no name may hold. It is global, so use it with `replace` or `search`. */
export const NOT_IN_A_NAME = /[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

/** The metres beyond a place's radius at which a device has left, so that wander at the edge raises no alerts. */
export const hysteresisFor = (radius: number) => Math.max(10, radius / 10);
