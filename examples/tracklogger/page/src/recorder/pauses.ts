/** A glance at another app, or a tunnel, that is shorter than this does not break the line. */
const MIN_PAUSE_MS = 60_000;

/** Tells where a recording paused. A gap in time is not enough: a browser at rest reports nothing either. */
export function createPauseDetector() {
  let isInterrupted = true;
  let lastTime = -Infinity;
  return {
    /** Positions may have stopped coming, though the walker goes on. */
    interrupt(): void {
      isInterrupted = true;
    },
    /** Call it for each position. The first is after a pause: the page may have been closed for any time. */
    endsPause(time: number): boolean {
      const paused = isInterrupted && time - lastTime > MIN_PAUSE_MS;
      isInterrupted = false;
      lastTime = time;
      return paused;
    },
  };
}
