import { correctImage } from "@ediza/lens";
import { type Run, startOpenCv, type Timing } from "./opencv.js";
import { costlyLenses, ripples, wideLens } from "./scene.js";

const WIDTH = 5760;
const HEIGHT = 3840;
/** The first calls compile the kernel, start the worker and touch new memory. */
const WARM_UP_ROUNDS = 3;
const TARGETS = { linear: "1.0, then 0.5", cubic: "0.7, then 0.5" };
/** OpenCV rounds positions to 1/32 pixel, and its cubic is a sharper one. */
const LEAST_PSNR = { linear: 50, cubic: 42 };

const INTERPOLATIONS = ["linear", "cubic"] as const;

export async function compareSpeed(): Promise<void> {
  const openCv = startOpenCv();
  try {
    for (const reusesOutput of [false, true]) {
      for (const interpolation of INTERPOLATIONS) {
        const runs = [1, 2].map((threads) => ({ interpolation, threads, reusesOutput }));
        const [one, two] = await measure(openCv, 3, 8, runs, interpolation === "linear" ? 15 : 7);
        const name = `RGB 8-bit ${interpolation}, ${reusesOutput ? "reused output" : "new result"}`;
        report(`${name}, 1 thread`, one!, `target ${TARGETS[interpolation]}`);
        report(`${name}, 2 threads`, two!, `target ${TARGETS[interpolation]}`);
        const gain = (side: "ours" | "peer") => (one![side].wallMs / two![side].wallMs).toFixed(2);
        console.log(
          `  two threads are ${gain("ours")}x as fast as one (target 1.7; OpenCV ${gain("peer")}x)`,
        );
      }
    }
    for (const [name, lens] of Object.entries(costlyLenses(WIDTH, HEIGHT))) {
      const run = { interpolation: "linear", threads: 1, reusesOutput: true } as const;
      const [result] = await measure(openCv, 3, 8, [run], 5, lens);
      report(`RGB 8-bit linear, ${name}, 1 thread`, result!, "no target; OpenCV corrects distortion alone");
    }
    for (const [name, channels, bits] of [
      ["grey", 1, 8],
      ["RGBA", 4, 8],
      ["RGB", 3, 16],
    ] as const) {
      for (const interpolation of INTERPOLATIONS) {
        const [result] = await measure(
          openCv,
          channels,
          bits,
          [{ interpolation, threads: 1, reusesOutput: true }],
          3,
        );
        report(`${name} ${bits}-bit ${interpolation}, reused output, 1 thread`, result!, "no target");
      }
    }
  } finally {
    openCv.close();
  }
}

async function measure(
  openCv: ReturnType<typeof startOpenCv>,
  channels: number,
  bits: number,
  runs: Run[],
  rounds: number,
  lens = wideLens(WIDTH, HEIGHT),
) {
  const image = ripples(WIDTH, HEIGHT, channels, bits);
  const output = runs[0]!.reusesOutput ? { data: image.data.slice(), shape: image.shape } : undefined;
  const timings = runs.map(() => ({ ours: [] as Timing[], peer: [] as Timing[] }));
  await openCv.load(image, lens);
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    for (const [index, run] of runs.entries()) {
      const [cpu, wall] = [process.cpuUsage(), performance.now()];
      const result = await correctImage(image, lens, {
        interpolation: run.interpolation,
        threads: run.threads,
        output,
      });
      const { user, system } = process.cpuUsage(cpu);
      const ours = { cpuMs: (user + system) / 1000, wallMs: performance.now() - wall };
      const peer = await openCv.remap(run);
      if (round === rounds - 1 && !lens.tca) requireAgreement(result.data, await openCv.lastResult(), run);
      if (round < 0) continue;
      timings[index]!.ours.push(ours);
      timings[index]!.peer.push(peer);
    }
  }
  return timings.map(({ ours, peer }) => ({ ours: median(ours), peer: median(peer) }));
}

function requireAgreement(ours: Uint8Array | Uint16Array, bytes: ArrayBuffer, { interpolation }: Run): void {
  const theirs = ours.BYTES_PER_ELEMENT === 1 ? new Uint8Array(bytes) : new Uint16Array(bytes);
  let squares = 0;
  for (let index = 0; index < ours.length; index++) squares += (ours[index]! - theirs[index]!) ** 2;
  const psnr = 10 * Math.log10((256 ** ours.BYTES_PER_ELEMENT - 1) ** 2 / (squares / ours.length));
  if (!(psnr >= LEAST_PSNR[interpolation])) throw new Error(`The results differ: ${psnr.toFixed(1)} dB.`);
}

function median(timings: Timing[]): Timing {
  const middle = (key: keyof Timing) =>
    timings.map((timing) => timing[key]).sort((a, b) => a - b)[timings.length >> 1]!;
  return { cpuMs: middle("cpuMs"), wallMs: middle("wallMs") };
}

function report(name: string, { ours, peer }: { ours: Timing; peer: Timing }, target: string): void {
  const times = `${ours.cpuMs.toFixed(0)} ms beside ${peer.cpuMs.toFixed(0)} ms`;
  console.log(`${name}: ${(ours.cpuMs / peer.cpuMs).toFixed(2)}x OpenCV's CPU time (${target}); ${times}`);
}
