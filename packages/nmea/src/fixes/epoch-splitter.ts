import type { GgaSentence, GstSentence, Sentence } from "../sentences.js";
import { DAY_MS } from "../units.js";
import { Epoch, hasFix, type PositionSentence } from "./epoch.js";

/** Old Garmins stamp GLL with the second in which they send it, which is one after the fix. */
const GLL_LAG_MS = 1000;
/** Some loggers write sentences out of order. One may trail its epoch by this many others. */
const REORDER_WINDOW = 16;

/**
 * Groups sentences into epochs. Only RMC, GGA and GLL start one: GSA and VTG have no time, and the times of
 * ZDA and GST need not be those of the sentences around them.
 */
export class EpochSplitter {
  private epoch = new Epoch();
  /** The epochs before the open one, oldest first. */
  private readonly earlier: Epoch[] = [];
  private sendsRmcAndGga = false;
  private gllLags = false;
  /** May belong to the next epoch, in a receiver that sends it first. */
  private latestGst: GstSentence | undefined;
  /** May belong to the same time on another day, which only the RMC after it can tell. */
  private repeatedGga: GgaSentence | undefined;
  private readonly onEpoch: (epoch: Epoch) => void;

  private readonly live: boolean;

  /** Unless the input is `live`, an epoch that lacks its usual RMC or GGA waits for it. */
  constructor(onEpoch: (epoch: Epoch) => void, live: boolean) {
    this.onEpoch = onEpoch;
    this.live = live;
  }

  add(sentence: Sentence): void {
    const { epoch } = this;
    switch (sentence.type) {
      case "RMC":
      case "GGA":
      case "GLL":
        this.addPosition(sentence);
        break;
      case "GSA":
        // Each constellation sends its own, and one with no satellites in use says "none".
        if (!epoch.GSA || epoch.GSA.fixType === "none") epoch.GSA = sentence;
        break;
      case "VTG":
        epoch.VTG ??= sentence;
        break;
      case "GST":
        if (epoch.lead && sentence.timeOfDayMs === epoch.timeOfDayMs) epoch.GST = sentence;
        else this.latestGst = sentence;
        break;
      case "ZDA":
        if (sentence.date !== undefined && sentence.timeOfDayMs !== undefined) epoch.ZDA = sentence;
        break;
    }
  }

  /** Reports every epoch. The last stays open, so that its late sentences make no second one. */
  flush(): void {
    for (const epoch of [...this.earlier, this.epoch]) this.report(epoch);
  }

  private report(epoch: Epoch): void {
    if (epoch.reported || !epoch.lead) return;
    epoch.reported = true;
    this.onEpoch(epoch);
  }

  private reportEarlier(): void {
    if (this.earlier.length > REORDER_WINDOW) this.report(this.earlier.shift()!);
    const waits = this.sendsRmcAndGga && !this.live;
    for (const epoch of this.earlier) {
      if (epoch.reported) continue;
      if (waits && !(epoch.RMC && epoch.GGA)) return;
      this.report(epoch);
    }
  }

  private addPosition(sentence: PositionSentence): void {
    if (!this.startsEpoch(sentence)) {
      this.join(sentence);
      return;
    }
    const { timeOfDayMs, type } = sentence;
    const home = this.earlier.findLast((epoch) => epoch.timeOfDayMs === timeOfDayMs);
    if (home && timeOfDayMs !== undefined && timeOfDayMs !== this.epoch.timeOfDayMs && !home[type])
      home.put(sentence);
    else {
      this.startEpoch(sentence);
      this.join(sentence);
    }
    this.reportEarlier();
  }

  private join(sentence: PositionSentence): void {
    const { epoch, latestGst } = this;
    epoch.timeOfDayMs ??= sentence.timeOfDayMs;
    if (latestGst && latestGst.timeOfDayMs === epoch.timeOfDayMs) {
      epoch.GST = latestGst;
      this.latestGst = undefined;
    }
    const held = epoch[sentence.type];
    if (!held || !hasFix(held)) epoch.put(sentence);
    else if (sentence.type === "GGA") this.repeatedGga = sentence;
  }

  private startsEpoch(sentence: PositionSentence): boolean {
    const { epoch } = this;
    if (!epoch.lead) return false;
    if (sentence.timeOfDayMs === undefined) return epoch[sentence.type] !== undefined;
    if (epoch.timeOfDayMs === undefined) return epoch.lead.type !== "GLL" || sentence.type === "GLL";
    if (sentence.timeOfDayMs === epoch.timeOfDayMs) {
      return sentence.type === "RMC" && epoch.RMC?.date !== undefined && sentence.date !== epoch.RMC.date;
    }
    if (sentence.type !== "GLL" || epoch.GLL) return true;
    this.gllLags ||= (sentence.timeOfDayMs - epoch.timeOfDayMs + DAY_MS) % DAY_MS === GLL_LAG_MS;
    return !this.gllLags;
  }

  private startEpoch({ timeOfDayMs }: PositionSentence): void {
    const { epoch: ended, repeatedGga } = this;
    this.earlier.push(ended);
    if (ended.RMC && ended.GGA) this.sendsRmcAndGga = true;
    this.epoch = new Epoch();
    this.repeatedGga = undefined;
    if (repeatedGga?.timeOfDayMs === timeOfDayMs) this.epoch.GGA = repeatedGga;
  }
}
