/** Adds up the turns of a motor that has no encoder, from samples of its speed. Times are in ms. */
export function createDeadReckoning(startTurns: number, startTime: number) {
  let last = { turns: startTurns, rate: 0, time: startTime };
  const turnsAt = (time: number) => last.turns + (last.rate * (time - last.time)) / 1000;
  return {
    turnsAt,
    /** Marks that the speed held until `time`. A step is then not smeared over the gap before it. */
    holdUntil(time: number) {
      last = { ...last, turns: turnsAt(time), time };
    },
    /** `rate` is in turns/s. */
    sample(rate: number, time: number) {
      const seconds = Math.max(0, time - last.time) / 1000;
      last = {
        turns: last.turns + ((last.rate + rate) / 2) * seconds,
        rate,
        time: Math.max(time, last.time),
      };
    },
  };
}
