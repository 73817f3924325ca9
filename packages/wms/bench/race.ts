async function cpuMs(run: () => unknown): Promise<number> {
  const start = process.cpuUsage();
  await run();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]!;

/** Runs both in turn and prints the ratio of their median CPU times, after two rounds to warm up. */
export async function race(
  title: string,
  ours: () => unknown,
  peer: () => unknown,
  options: { rounds: number; target?: number },
) {
  const [ourTimes, peerTimes]: [number[], number[]] = [[], []];
  for (let round = 0; round < options.rounds + 2; round++) {
    ourTimes.push(await cpuMs(ours));
    peerTimes.push(await cpuMs(peer));
  }
  const [our, their] = [median(ourTimes.slice(2)), median(peerTimes.slice(2))];
  const target = options.target ? `, target ${options.target}x` : "";
  console.log(
    `${title}: ${our.toFixed(0)} ms against ${their.toFixed(0)} ms, ${(their / our).toFixed(1)}x${target}`,
  );
}
