import { mkdir, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { formatPosition } from "@ediza/location";
import { develop } from "../develop/develop.js";
import { createProgressPrinter } from "../develop/progress.js";
import { filmSummary, warnings } from "../develop/summary.js";
import { shootSimulated } from "../shoot/simulated.js";
import { createSimulatedCamera, DEMO_LENS } from "./camera.js";
import { locate } from "./locate.js";

const REQUEST = { frames: 36, intervalMs: 60_000, exposureMs: 1000, distance: 4 };
const HOUR_MS = 3_600_000;

/** A whole hyperlapse, from rig to report. The developing step gets the photos and nothing about their making. */
export async function runDemo(out: string): Promise<void> {
  const [photos, database] = [resolve(out, "photos"), resolve(out, "shoots.db")];
  const onProgress = createProgressPrinter(process.stderr);
  await mkdir(photos, { recursive: true });

  const { fix, explanation } = await locate();
  console.log([`Location: ${formatPosition(fix)} from ${fix.provider}`, ...explanation].join("\n  "));

  console.log(
    `Shoot: ${REQUEST.frames} frames along ${REQUEST.distance} m, on a simulated Simple Motor Controller`,
  );
  const takePhoto = createSimulatedCamera();
  const startTime = Date.now();
  const { uri, frames } = await shootSimulated({
    database,
    request: REQUEST,
    startTime,
    location: () => fix,
    async camera({ index, position, time }) {
      const name = `lake-${String(index + 1).padStart(4, "0")}.jpg`;
      const moment = { offset: position - REQUEST.distance / 2, hours: (time - startTime) / HOUR_MS };
      await writeFile(join(photos, name), await takePhoto(moment));
      onProgress({ stage: "Shooting", done: index + 1, total: REQUEST.frames });
      return name;
    },
  });
  console.log(`Log: ${frames.length} frames under ${uri} in ${database}`);

  const developed = await develop({
    input: photos,
    out: resolve(out, "developed"),
    title: "Ediza Lake (simulated)",
    site: { latitude: fix.latitude, longitude: fix.longitude, origin: `the ${fix.provider} provider` },
    video: false,
    onProgress,
  });
  const { focal, k1, k2 } = DEMO_LENS;
  for (const warning of warnings(developed)) console.error(warning);
  console.log(filmSummary(developed.project).join("\n"));
  console.log(`The simulated lens, for comparison: focal length ${focal} px, k1 ${k1}, k2 ${k2}`);
  console.log(`Frames: ${developed.folder.frames}\nReport: ${developed.reportPath}`);
}
