import { correctImage } from "@ediza/lens";
import { ripples, wideLens } from "./scene.js";

const megabytes = (bytes: number) => (bytes / 1e6).toFixed(0);

/** Runs before anything else has used the kernel, so that all of its memory counts. */
export async function measureMemory(): Promise<void> {
  const image = ripples(5760, 3840, 3, 8);
  const output = { data: image.data.slice(), shape: image.shape };
  const before = process.memoryUsage.rss();
  const started = performance.now();
  await correctImage(image, wideLens(5760, 3840), { output });
  console.log(`The first call of a process takes ${(performance.now() - started).toFixed(0)} ms`);
  await correctImage(image, wideLens(5760, 3840), { output, threads: 2 });
  const added = megabytes(process.memoryUsage.rss() - before);
  console.log(
    `Memory beyond input and output: ${added} MB (target: ${megabytes(2 * image.data.length)} MB at most)`,
  );

  const [frame, lens] = [ripples(1920, 1280, 3, 8), wideLens(1920, 1280)];
  const peaks = [0, 0, 0, 0];
  for (let call = 0; call < 1000; call++) {
    await correctImage(frame, lens, { threads: 2 });
    const quarter = Math.floor(call / 250);
    peaks[quarter] = Math.max(peaks[quarter]!, process.memoryUsage.rss());
  }
  console.log(
    `Peak memory in each quarter of 1,000 calls at 1920x1280: ${peaks.map(megabytes).join(", ")} MB`,
  );

  const firstResult = performance.now();
  await correctImage(image, wideLens(5760, 3840));
  console.log(
    `A result in memory that is new to the process takes ${(performance.now() - firstResult).toFixed(0)} ms`,
  );
}
