import sharp from "sharp";

const jpeg = (background) =>
  sharp({ create: { width: 60, height: 40, channels: 3, background } })
    .jpeg()
    .toBuffer();

export async function sampleReport(changes = {}) {
  return {
    title: "lake",
    mode: "lock",
    modeReason: "The view stays in place.",
    input: { width: 600, height: 400 },
    output: { width: 540, height: 360 },
    keptArea: 0.81,
    frames: [
      { name: "a.jpg", driftBefore: 12, driftAfter: 0.04, brightnessBefore: 1, brightnessAfter: 1 },
      { name: "b.jpg", driftBefore: 7, driftAfter: 0.06, brightnessBefore: 1.1, brightnessAfter: 1.002 },
      { name: "c.jpg", flag: "Too few points." },
    ],
    previews: await Promise.all(
      ["red", "green", "blue"].map(async (colour, frame) => ({
        frame,
        before: await jpeg(colour),
        after: await jpeg(colour),
      })),
    ),
    lens: { origin: "Calibrated.", facts: [["Focal length", "500 px"]], distort: (pixel) => pixel },
    points: { preview: 0, still: [[10, 20]], rejected: [[30, 40]] },
    notes: [],
    ...changes,
  };
}
