/** An altitude, placed along the track in seconds where there are times and in metres always. */
interface Sample {
  altitude: number;
  seconds: number | undefined;
  metres: number;
}

// Each altitude is averaged with the neighbours within these bounds, the same number on either side.
const MAX_NEIGHBOURS = 10;
const WINDOW_SECONDS = 20;
const WINDOW_METRES = 25;

function isNear(a: Sample, b: Sample): boolean {
  if (a.seconds === undefined || b.seconds === undefined)
    return Math.abs(a.metres - b.metres) <= WINDOW_METRES;
  return Math.abs(a.seconds - b.seconds) <= WINDOW_SECONDS;
}

/** A centred window leaves a steady slope and a segment's ends exactly as they were. */
function smoothedAt(samples: Sample[], index: number): number {
  const centre = samples[index]!;
  let sum = centre.altitude;
  let reach = 1;
  for (; reach <= MAX_NEIGHBOURS; reach++) {
    const before = samples[index - reach];
    const after = samples[index + reach];
    if (!before || !after || !isNear(centre, before) || !isNear(centre, after)) break;
    sum += before.altitude + after.altitude;
  }
  return sum / (2 * reach - 1);
}

interface Turns {
  ascent: number;
  descent: number;
  /** 1 climbing, -1 descending, 0 before the first change that counts. */
  trend: number;
  /** The extremes since the last turn. */
  high: number;
  low: number;
}

const UNSTARTED = { trend: 0, high: Number.NEGATIVE_INFINITY, low: Number.POSITIVE_INFINITY };

/** Counts a climb in full, from valley to peak, once it exceeds the threshold. Smaller wiggles add nothing. */
function advance(turns: Turns, altitude: number, threshold: number): void {
  const rise = altitude - (turns.trend === 1 ? turns.high : turns.low);
  const fall = (turns.trend === -1 ? turns.low : turns.high) - altitude;
  if (rise > (turns.trend === 1 ? 0 : threshold)) {
    turns.ascent += rise;
    turns.trend = 1;
    turns.high = altitude;
  } else if (fall > (turns.trend === -1 ? 0 : threshold)) {
    turns.descent += fall;
    turns.trend = -1;
    turns.low = altitude;
  } else if (turns.trend === 0) {
    turns.high = Math.max(turns.high, altitude);
    turns.low = Math.min(turns.low, altitude);
  }
}

/** Ascent and descent without the noise of GPS altitudes. */
export class ClimbMeter {
  private turns: Turns = { ascent: 0, descent: 0, ...UNSTARTED };
  private samples: Sample[] = [];
  /** The first of `samples` that still waits for its later neighbours. */
  private next = 0;

  constructor(private readonly threshold: number) {}

  add(sample: Sample): void {
    if (this.samples.push(sample) - this.next <= MAX_NEIGHBOURS) return;
    advance(this.turns, smoothedAt(this.samples, this.next), this.threshold);
    if (this.next < MAX_NEIGHBOURS) this.next++;
    else this.samples.shift();
  }

  endSegment(): void {
    this.turns = { ...this.totals(), ...UNSTARTED };
    this.samples = [];
    this.next = 0;
  }

  totals(): { ascent: number; descent: number } {
    const turns = { ...this.turns };
    for (let index = this.next; index < this.samples.length; index++) {
      advance(turns, smoothedAt(this.samples, index), this.threshold);
    }
    return { ascent: turns.ascent, descent: turns.descent };
  }
}
