import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { sharedPath } from "../../../../../test/support/shared-data.js";

async function python(script, args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return (await promisify(execFile)("/usr/bin/python3", [path, ...args.map(String)])).stdout;
}

/** See shoot.py for the settings. */
export const shoot = (settings, folder, truth) =>
  python("shoot.py", [JSON.stringify(settings), folder, truth]);
export const measure = async (...args) => JSON.parse(await python("measure.py", args));

const glacier = sharedPath("lens/glacier/IMG_8902.jpg");
const street = sharedPath("lens/lund/01.jpg");
const leaves = sharedPath("lens/exif-canon-ef-50.jpg");
const clouds = { photo: sharedPath("lens/exif-canon-efs-18-55.jpg"), part: [0, 0, 1, 0.55] };
const ice = { photo: glacier, part: [0, 0.45, 0.7, 0.8] };

/** Shoots of 40 frames at 1920x1280 with about a degree of sway, unless they say otherwise. */
export const SCENES = {
  "rock face": { photo: glacier },
  "drifting sky, sliding foreground": {
    photo: glacier,
    seed: 2,
    layers: [
      { ...clouds, band: [-1, 0.3], speed: [3, 0.3] },
      { ...ice, band: [0.6, 2], speed: [-8, 0] },
    ],
  },
  "two thirds moving as one": {
    photo: street,
    seed: 3,
    swayPeriod: 17,
    swayLimit: 1,
    layers: [
      { ...ice, band: [-1, 0.33], speed: [2, 0] },
      { photo: glacier, band: [0.66, 2], speed: [2, 0] },
    ],
  },
  "long lens, ruined frames": {
    photo: leaves,
    seed: 4,
    focal: 2400,
    k1: 0.08,
    k2: 0,
    sway: 0.4,
    ruined: { 0: "black", 5: "blurred", 9: street, 10: "noise" },
  },
  sunset: { photo: street, seed: 5, ramp: -2, vignetting: 0.7 },
  "sway of 5 degrees": { photo: glacier, seed: 6, sway: 3, swayLimit: 5, margin: 1.7, k1: -0.2, k2: 0.05 },
};
