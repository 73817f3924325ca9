import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

const BIN = fileURLToPath(new URL("../bin/tracklogger.js", import.meta.url));
/** VmHWM, since the peak that `resourceUsage` gives on Linux includes the parent's at the time of the fork. */
const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { existsSync, readFileSync } from "node:fs";
  const status = "/proc/self/status";
  const peak = () => existsSync(status) ? /VmHWM:\\s*(\\d+)/.exec(readFileSync(status, "utf8"))[1] : process.resourceUsage().maxRSS;
  process.on("exit", () => console.error("peak", peak()));`)}`;

function start(args: string[], output: number | "pipe" | "ignore") {
  const child = spawn(process.execPath, ["--import", REPORT_PEAK, BIN, ...args], {
    stdio: ["ignore", output, "pipe"],
  });
  const peakMegabytes = Promise.all([text(child.stderr!), once(child, "close")]).then(([errors, [code]]) => {
    if (code !== 0) throw new Error(`tracklogger ${args.join(" ")} failed: ${errors}`);
    return (Number(/peak (\d+)/.exec(errors)![1]) * 1024) / 1e6;
  });
  return { child, peakMegabytes };
}

export async function run(args: string[], outputFile?: string) {
  const output = outputFile ? openSync(outputFile, "w") : "ignore";
  const started = performance.now();
  const megabytes = await start(args, output).peakMegabytes;
  if (output !== "ignore") closeSync(output);
  return { ms: performance.now() - started, megabytes };
}

export async function serve(database: string) {
  const { child, peakMegabytes } = start(["serve", "--db", database, "--port", "0"], "pipe");
  const [line] = await once(child.stdout!, "data");
  return {
    url: /http\S+/.exec(String(line))![0],
    /** Resolves to its peak memory in MB. */
    stop(): Promise<number> {
      child.kill();
      return peakMegabytes;
    },
  };
}
