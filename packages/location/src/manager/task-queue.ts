import { defer } from "../emitter.js";

/** Runs tasks one at a time and in order, so that no listener is called in the middle of a change. */
export class TaskQueue {
  private readonly tasks: (() => void)[] = [];
  private busy = false;

  post(task: () => void): void {
    this.tasks.push(task);
    this.drain();
  }

  /** Makes a change, then runs the tasks it posted. */
  batch(change: () => void): void {
    this.hold(change);
    this.drain();
  }

  /** Makes a change whose tasks wait until the caller has had its turn to add listeners. */
  batchDeferred<Result>(change: () => Result): Result {
    defer(() => this.drain());
    return this.hold(change);
  }

  private hold<Result>(change: () => Result): Result {
    const { busy } = this;
    this.busy = true;
    try {
      return change();
    } finally {
      this.busy = busy;
    }
  }

  private drain(): void {
    if (this.busy) return;
    this.hold(() => {
      while (this.tasks.length > 0) for (const task of this.tasks.splice(0)) task();
    });
  }
}
