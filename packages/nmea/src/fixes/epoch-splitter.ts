import type { GgaSentence, GstSentence, Sentence } from "../sentences.js";
import { DAY_MS } from "../units.js";
import { Epoch, hasFix, type PositionSentence } from "./epoch.js";

/** Old Garmins stamp GLL with the second in which they send it, which is one after the fix. */
const GLL_LAG_MS = 1000;

/**
 * Groups sentences into epochs. Only RMC, GGA and GLL start one: GSA and VTG have no time, and the times of
 * ZDA and GST need not be those of the sentences around them.
 */
export class EpochSplitter {
  private epoch = new Epoch();
  private reported = false;
  private gllLags = false;
  /** May belong to the next epoch, in a receiver that sends it first. */
  private latestGst: GstSentence | undefined;
  /** May belong to the same time on another day, which only the RMC after it can tell. */
  private repeatedGga: GgaSentence | undefined;
  private readonly onEpoch: (epoch: Epoch) => void;

  constructor(onEpoch: (epoch: Epoch) => void) {
    this.onEpoch = onEpoch;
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

  /** Reports the open epoch. It stays open, so that its late sentences make no second one. */
  flush(): void {
    if (this.reported || !this.epoch.lead) return;
    this.reported = true;
    this.onEpoch(this.epoch);
  }

  private addPosition(sentence: PositionSentence): void {
    if (this.startsEpoch(sentence)) this.startEpoch(sentence);
    const { epoch, latestGst } = this;
    epoch.timeOfDayMs ??= sentence.timeOfDayMs;
    if (latestGst && latestGst.timeOfDayMs === epoch.timeOfDayMs) {
      epoch.GST = latestGst;
      this.latestGst = undefined;
    }

    const earlier = epoch[sentence.type];
    if (earlier && hasFix(earlier)) {
      if (sentence.type === "GGA") this.repeatedGga = sentence;
    } else if (sentence.type === "RMC") epoch.RMC = sentence;
    else if (sentence.type === "GGA") epoch.GGA = sentence;
    else epoch.GLL = sentence;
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
    const { epoch: ended, reported, repeatedGga } = this;
    this.epoch = new Epoch();
    this.reported = false;
    this.repeatedGga = undefined;
    if (repeatedGga?.timeOfDayMs === timeOfDayMs) this.epoch.GGA = repeatedGga;
    if (!reported) this.onEpoch(ended);
  }
}
