/** In m/s. */
export const KNOT = 1852 / 3600;
/** In m/s. */
export const KILOMETRE_PER_HOUR = 1000 / 3600;

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

/** RMC's two-digit years are read as this year and the 99 after it. GPS time starts in it. */
export const FIRST_RMC_YEAR = 1980;
