import { strictEqual } from "node:assert";
import { streamFixes } from "@ediza/nmea";
import { generateLog } from "./log.js";

/** Streams `megabytes` of log, and gives the greatest resident size seen on the way, in MB. */
async function peakWhileStreaming(block: ReturnType<typeof generateLog>, megabytes: number): Promise<number> {
  let peak = 0;
  function* chunks() {
    for (let count = 0; count < megabytes; count++) {
      peak = Math.max(peak, process.memoryUsage.rss());
      for (let at = 0; at < block.bytes.length; at += 65_536) yield block.bytes.subarray(at, at + 65_536);
    }
  }
  let fixes = 0;
  for await (const _ of streamFixes(chunks())) fixes++;
  strictEqual(fixes, megabytes * block.epochs);
  return peak / 1e6;
}

export async function benchmarkMemory(): Promise<void> {
  const block = generateLog(1e6);
  const small = await peakWhileStreaming(block, 100);
  const large = await peakWhileStreaming(block, 1000);
  console.log("Streaming (peak resident size of the process)");
  console.log(`  100 MB of log in ${small.toFixed(0)} MB, 1,000 MB in ${large.toFixed(0)} MB`);
  console.log(`  ${(large / small).toFixed(2)}x the memory for 10x the input (target: flat)`);
}
