import { TILE } from "../format.js";
import { type Job, threadsFor } from "../job.js";
import { createPacer } from "../pacer.js";
import { type BandPlan, Planner } from "../planner.js";
import { Board } from "./board.js";
import { type Engine, KernelFailure } from "./engine.js";
import { keepSpecimens } from "./specimens.js";
import { Workspace } from "./workspace.js";

/** Bands in progress for each worker: enough to keep it going while the calling thread renders one itself. */
const SLOTS_PER_WORKER = 3;
/** Rearranging the memory stops every thread, so each time it is made this much larger than needed. */
const HEADROOM = 1.25;
const SLEEP_MS = 4;

/**
 * Renders a job band by band. Only the calling thread can reach the user's arrays and mapping, so it plans bands
 * and copies them in and out, and renders whenever the workers have enough to do.
 */
export async function renderWithKernel(job: Job, engine: Engine): Promise<void> {
  const { kernel, crew } = engine;
  keepSpecimens(engine);
  const planner = new Planner(job);
  const workers = crew ? threadsFor(job) - 1 : 0;
  const board = Board.create(1 + SLOTS_PER_WORKER * workers, crew !== undefined);
  const feed = new Feed(job, engine, planner, board);
  const pacer = createPacer();
  crew?.send(board, workers);
  try {
    for (let delivered = 0; delivered < planner.bands; ) {
      if (crew?.hasFailed) throw new KernelFailure("A worker thread failed.");
      if (job.signal?.aborted) throw job.signal.reason;
      let mustYield = false;
      if (feed.postNext()) continue;
      if (feed.deliverNext()) delivered++;
      else if (!board.renderNext(kernel)) mustYield = !board.sleep(SLEEP_MS);
      if (mustYield || pacer.isDue()) await pacer.pause();
    }
  } finally {
    board.close();
    // The next job uses the same memory.
    while (crew && !crew.hasFailed && board.isBusy()) await pacer.pause();
  }
}

/** Moves bands into the board's slots and out again. */
class Feed {
  private readonly job: Job;
  private readonly engine: Engine;
  private readonly planner: Planner;
  private readonly board: Board;
  private workspace: Workspace | undefined;
  private readonly inProgress = new Map<number, BandPlan>();
  private nextBand = 0;
  private nextPlan: BandPlan | undefined;
  private lastPosted: BandPlan | undefined;

  constructor(job: Job, engine: Engine, planner: Planner, board: Board) {
    this.job = job;
    this.engine = engine;
    this.planner = planner;
    this.board = board;
  }

  /** Gives false if there is no band left, or no room for it until another is delivered. */
  postNext(): boolean {
    const slot = this.board.freeSlot();
    if (slot === undefined || this.nextBand === this.planner.bands) return false;
    this.nextPlan ??= this.planner.plan(this.nextBand);
    const plan = this.nextPlan;
    const workspace = this.workspaceFor(plan);
    if (!workspace || rowsRead([plan, ...this.inProgress.values()]) > workspace.ring.capacity) return false;
    this.board.post(slot, this.nextBand, workspace.stage(slot, this.nextBand, plan));
    this.inProgress.set(slot, plan);
    this.nextBand++;
    this.nextPlan = undefined;
    if (readsRows(plan)) this.lastPosted = plan;
    return true;
  }

  deliverNext(): boolean {
    const slot = this.board.doneSlot();
    if (slot === undefined) return false;
    this.workspace!.deliver(slot, this.board.collect(slot));
    this.inProgress.delete(slot);
    return true;
  }

  /** Gives undefined if the memory must be rearranged, which has to wait for the bands in progress. */
  private workspaceFor(plan: BandPlan): Workspace | undefined {
    const { workspace, lastPosted, job } = this;
    const { slots } = this.board;
    // With room for its moves, a mapping that jumps to and fro does not have its rows copied in again and again.
    const move = lastPosted && readsRows(plan) ? Math.abs(plan.firstRow - lastPosted.firstRow) : TILE;
    const rows = Math.min(rowsRead([plan]) + slots * move, job.source.height + 2);
    if (workspace && rows <= workspace.ring.capacity && plan.words.length <= workspace.planWords)
      return workspace;
    if (this.inProgress.size > 0) return undefined;
    this.workspace = new Workspace(job, this.engine.memory, {
      slots,
      planWords: Math.max(workspace?.planWords ?? 0, 4 * plan.words.length),
      ringRows: Math.max(workspace?.ring.capacity ?? 0, HEADROOM * rows),
    });
    return this.workspace;
  }
}

function readsRows({ firstRow, lastRow }: BandPlan): boolean {
  return firstRow <= lastRow;
}

/** From the first row that the bands read to the last, with one more at each end for cubic taps. */
function rowsRead(plans: BandPlan[]): number {
  const first = Math.min(...plans.map(({ firstRow }) => firstRow));
  const last = Math.max(...plans.map(({ lastRow }) => lastRow));
  return Math.max(0, last - first) + 3;
}
