import type { Spool } from "./rig.js";

/** Growth of the squared radius, in m² for each metre wound. */
function growth({ ropeDiameterMm, widthMm }: Spool): number {
  return ropeDiameterMm ** 2 / (1000 * Math.PI * widthMm);
}

/** Radius in metres at which the rope leaves a spool that holds `woundMetres`. */
export function woundRadius(spool: Spool, woundMetres: number): number {
  return Math.sqrt((spool.coreDiameterMm / 2000) ** 2 + growth(spool) * Math.max(0, woundMetres));
}

/** Rope speed in m/s. Each wound layer widens the spool, so a steady motor pulls faster as it fills. */
export function ropeSpeed(spool: Spool, woundMetres: number, rpm: number): number {
  return (2 * Math.PI * woundRadius(spool, woundMetres) * rpm) / 60;
}

/** Turns that wind `woundMetres` on an empty spool. The radius grows evenly with them, so its mean serves. */
export function turnsToWind(spool: Spool, woundMetres: number): number {
  return woundMetres / (Math.PI * (spool.coreDiameterMm / 2000 + woundRadius(spool, woundMetres)));
}

export function woundAfter(spool: Spool, turns: number): number {
  return Math.PI * turns * (spool.coreDiameterMm / 1000 + Math.PI * growth(spool) * Math.max(0, turns));
}
