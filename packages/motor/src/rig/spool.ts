import { checkNumber } from "../core/check.js";
import type { Spool } from "./rig.js";

/** Growth of the squared radius, in m² for each metre wound. */
function growth({ ropeDiameterMm, widthMm }: Spool): number {
  return ropeDiameterMm ** 2 / (1000 * Math.PI * widthMm);
}

/** `woundRadius` for inner loops. Less than no rope counts as none. */
export function radiusAt(spool: Spool, woundMetres: number): number {
  return Math.sqrt((spool.coreDiameterMm / 2000) ** 2 + growth(spool) * Math.max(0, woundMetres));
}

/** Radius in metres at which the rope leaves a spool that holds `woundMetres`. */
export function woundRadius(spool: Spool, woundMetres: number): number {
  checkNumber("spool.coreDiameterMm", spool?.coreDiameterMm, 0);
  checkNumber("spool.widthMm", spool.widthMm, 0.1);
  checkNumber("spool.ropeDiameterMm", spool.ropeDiameterMm, 0);
  return radiusAt(spool, checkNumber("woundMetres", woundMetres, 0));
}

/** Rope speed in m/s. Each wound layer widens the spool, so a steady motor pulls faster as it fills. */
export function ropeSpeed(spool: Spool, woundMetres: number, rpm: number): number {
  return (2 * Math.PI * woundRadius(spool, woundMetres) * checkNumber("rpm", rpm)) / 60;
}

/** Turns that wind `woundMetres` on an empty spool. The radius grows evenly with them, so its mean serves. */
export function turnsToWind(spool: Spool, woundMetres: number): number {
  return woundMetres / (Math.PI * (spool.coreDiameterMm / 2000 + radiusAt(spool, woundMetres)));
}

export function woundAfter(spool: Spool, turns: number): number {
  return Math.PI * turns * (spool.coreDiameterMm / 1000 + Math.PI * growth(spool) * Math.max(0, turns));
}
