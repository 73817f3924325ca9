import { createLens } from "@ediza/lens";
import sharp from "sharp";
import { createLakeScene, type Moment } from "./scene/lake.js";
import { seededRandom } from "./scene/noise.js";

const WIDTH = 960;
const HEIGHT = 640;
const FOCAL = 720;
const CENTRE = [(WIDTH - 1) / 2, (HEIGHT - 1) / 2] as const;
/** The barrel lens that the developing step has to discover. */
export const DEMO_LENS = { focal: FOCAL, k1: -0.11, k2: 0.015 };
const SWAY_RADIANS = (1.3 * Math.PI) / 180;
const UPWARD_TILT_RADIANS = 0.03;
/** The largest error in exposure, as a share. */
const FLICKER = 0.14;
const TONE_STEPS = 4096;

/** For each pixel, the direction (x, y) on the plane one unit in front of the lens. */
function traceRays(): Float64Array {
  const [cx, cy] = CENTRE;
  const coefficients = [DEMO_LENS.k1, DEMO_LENS.k2, 0, 0];
  const lens = createLens({
    model: "brown",
    width: WIDTH,
    height: HEIGHT,
    fx: FOCAL,
    fy: FOCAL,
    cx,
    cy,
    coefficients,
  });
  const pixels = new Float64Array(WIDTH * HEIGHT * 2).map((_, at) =>
    at % 2 ? Math.floor(at / 2 / WIDTH) : (at / 2) % WIDTH,
  );
  return lens.undistortPoints(pixels).map((value, at) => (value - CENTRE[at % 2]!) / FOCAL);
}

/** sRGB bytes for linear light from 0 to 1. */
function toneCurve(): Uint8Array {
  return Uint8Array.from({ length: TONE_STEPS + 1 }, (_, step) => {
    const light = step / TONE_STEPS;
    return Math.round(255 * (light < 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055));
  });
}

/** A camera that swings on its cable and never exposes twice alike. Each call of the result takes one JPEG. */
export function createSimulatedCamera(): (moment: Moment) => Promise<Buffer> {
  const scene = createLakeScene(FOCAL);
  const rays = traceRays();
  const tones = toneCurve();
  const random = seededRandom(3);
  const light = new Float64Array(3);
  let shots = 0;

  return (moment) => {
    const swing = (rate: number) =>
      SWAY_RADIANS * (0.7 * Math.sin(rate * (shots + 1)) + 0.6 * (random() - 0.5));
    const [yaw, pitch, roll] = [swing(0.83), swing(1.27) + UPWARD_TILT_RADIANS, swing(0.59)];
    const exposure = 0.9 * (1 + 2 * FLICKER * (random() - 0.5));
    shots++;

    const [sinYaw, sinPitch, sinRoll] = [Math.sin(yaw), Math.sin(pitch), Math.sin(roll)];
    const [cosYaw, cosPitch, cosRoll] = [Math.cos(yaw), Math.cos(pitch), Math.cos(roll)];
    const pixels = new Uint8Array(WIDTH * HEIGHT * 3);
    for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
      const x = rays[2 * pixel]! * cosRoll - rays[2 * pixel + 1]! * sinRoll;
      const y = rays[2 * pixel]! * sinRoll + rays[2 * pixel + 1]! * cosRoll;
      const forward = y * sinPitch + cosPitch;
      const depth = forward * cosYaw - x * sinYaw;
      scene(light, (x * cosYaw + forward * sinYaw) / depth, (y * cosPitch - sinPitch) / depth, moment);
      for (let channel = 0; channel < 3; channel++) {
        pixels[3 * pixel + channel] = tones[(Math.min(1, light[channel]! * exposure) * TONE_STEPS) | 0]!;
      }
    }
    return sharp(pixels, { raw: { width: WIDTH, height: HEIGHT, channels: 3 } })
      .jpeg({ quality: 92 })
      .toBuffer();
  };
}
