import type { ImageSize, Solution } from "@ediza/stabilize";
import type { ReportPreview } from "../../report/model.js";
import { decode, type Header, type Pixels, readHeader } from "../image/decode.js";
import { encode, scaledToWidth } from "../image/encode.js";
import { collect, inOrder } from "../progress.js";
import { type Job, openFrame, pictureFor, type RenderedFrame } from "./frames.js";

const MOST_PREVIEWS = 60;
const PREVIEW_SIDE = 720;

/** The report's small pictures. They are taken from frames as they are rendered, which saves reading those again. */
export class Previews {
  private readonly shown: number[];
  private readonly made = new Map<number, ReportPreview>();

  constructor(private readonly job: Job) {
    this.shown = framesToShow(job.project.solution);
  }

  async take({ frame, header, before, after }: RenderedFrame): Promise<void> {
    if (!this.shown.includes(frame)) return;
    this.made.set(frame, { frame, before: await shrink(before, header), after: await shrink(after, header) });
  }

  /** Reads the frames that an earlier run rendered. */
  async finish(): Promise<ReportPreview[]> {
    const { job, shown, made } = this;
    const { solution, render } = job.project;
    const due = shown.filter((frame) => !made.has(frame));
    const work = async (frame: number) => {
      const header = await openFrame(job, pictureFor(solution, frame));
      const rendered = await readHeader(job.folder.framePath(frame, render.format ?? "jpg"), 0);
      const before = await decode(header, previewSize(solution));
      await this.take({ frame, header, before, after: await decode(rendered, previewSize(rendered)) });
    };
    await collect(inOrder("Reporting", due, 3, job, work));
    return shown.map((frame) => made.get(frame)!);
  }
}

/** An even sample, in which the frame with the marked points takes the place of its nearest neighbour. */
function framesToShow({ frames, points }: Solution): number[] {
  const count = Math.min(MOST_PREVIEWS, frames.length);
  const step = (frames.length - 1) / Math.max(1, count - 1);
  const shown = Array.from({ length: count }, (_, i) => Math.round(i * step));
  if (points) shown[Math.round(points.frame / step) || 0] = points.frame;
  return shown;
}

function previewSize(size: ImageSize): ImageSize {
  const scale = Math.min(1, PREVIEW_SIDE / Math.max(size.width, size.height));
  return scaledToWidth(size, Math.round(size.width * scale));
}

function shrink(picture: Pixels, { icc }: Header): Promise<Buffer> {
  const { width } = previewSize({ width: picture.shape[1]!, height: picture.shape[0]! });
  return encode(picture, { format: "jpg", quality: 72, width, kernel: "linear", icc });
}
