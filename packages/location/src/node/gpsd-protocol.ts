import { StringDecoder } from "node:string_decoder";
import { checkLength, show } from "../check.js";
import { timerUntil } from "../clock.js";
import { LocationError } from "../error.js";
import { EPOCH_QUIET_MS } from "../providers/nmea.js";
import type { ProviderContext } from "../providers/provider.js";
import type { Protocol } from "../providers/reconnect.js";
import { parseReport, type Report } from "./gpsd-reports.js";

type PositionReport = Extract<Report, { kind: "position" }>;

/** A hundred times gpsd's own limit. */
const MAX_LINE_LENGTH = 1_000_000;
/** With several receivers, the one being followed is given up after this long without a fix. */
const FOLLOW_MS = 5000;

/** Turns gpsd's lines into one fix per epoch, from one receiver at a time. */
export function gpsdProtocol(label: string, wanted: string | undefined, context: ProviderContext): Protocol {
  const { signal, clock } = context;
  const text = new StringDecoder();
  const quiet = timerUntil(signal, clock);
  const following = timerUntil(signal, clock);
  const problem = (what: string) => new LocationError("source-failed", `${label} ${what}.`);
  let partial = "";
  let greeted = false;
  let followed = wanted;
  let pending: PositionReport | undefined;
  let reportedTime: number | undefined;

  function flush(): void {
    if (!pending) return;
    const { fix, time } = pending;
    pending = undefined;
    reportedTime = fix && time;
    if (fix) context.report(fix);
    else context.fail(problem("has no fix"));
  }

  function onPosition(report: PositionReport): void {
    const { device, time, fix } = report;
    if (followed !== undefined && device !== followed) return;
    if (fix) {
      followed = device;
      following.set(FOLLOW_MS, () => {
        followed = wanted;
      });
    }
    if (time === undefined || time !== pending?.time) flush();
    if (time !== undefined && time === reportedTime) return;
    pending = { ...report, fix: fix ? { ...pending?.fix, ...fix } : pending?.fix };
    quiet.set(EPOCH_QUIET_MS, flush);
  }

  function withinLimit(line: string): string {
    checkLength(`A line from ${label}`, line, MAX_LINE_LENGTH);
    return line;
  }

  function onLine(line: string): void {
    const report = parseReport(line);
    if (!report && !greeted)
      throw problem(`answers ${show(line.trim())}, which is not gpsd's protocol. Check the port`);
    greeted = true;
    if (report?.kind === "position") onPosition(report);
    else if (report?.kind === "error") context.fail(problem(`reports an error: ${report.message}`));
    else if (report?.kind === "devices") {
      const { paths } = report;
      if (paths.length === 0) context.fail(problem("has no receiver"));
      else if (wanted && !paths.includes(wanted))
        context.fail(problem(`has no receiver ${wanted}, only ${paths.join(", ")}`));
    } else if (report?.kind === "device-closed" && report.device === followed) {
      flush();
      followed = wanted;
      context.fail(problem(`has lost its receiver ${report.device}`));
    }
  }

  return {
    write(chunk) {
      const lines = text.write(chunk).split("\n");
      lines[0] = partial + lines[0];
      partial = lines.pop()!;
      for (const line of lines) if (!signal.aborted) onLine(withinLimit(line));
      withinLimit(partial);
    },
    close: flush,
  };
}
