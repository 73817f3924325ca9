import { type ConnectionOptions, requireConnection, withCarriage } from "./connection.js";
import { describeMetres } from "./describe.js";
import { homePosition, loadRig } from "./rig-file.js";
import { createTerminal } from "./terminal.js";

interface JogOptions extends ConnectionOptions {
  rig?: string;
  by?: number;
  to?: number;
  at?: number;
  speed?: number;
}

export async function jogAction(options: JogOptions): Promise<void> {
  requireConnection(options);
  const rig = await loadRig(options.rig);
  const { by, speed, at: position = homePosition(rig) } = options;
  const target = by === undefined ? options.to : position + by;
  const terminal = createTerminal();
  const report: string[] = [];

  try {
    await withCarriage(rig, { ...options, position }, async ({ carriage, signal }) => {
      const { motor } = carriage;
      motor.warnings.forEach(terminal.warn);
      carriage.on("warning", terminal.warn);
      try {
        if (target !== undefined) {
          await motor.enable();
          await carriage.moveTo(target, { speed, signal });
        }
        const { volts, faults } = await motor.status();
        if (volts !== undefined) report.push(`Supply: ${volts.toFixed(2)} V`);
        const trouble = faults.filter((fault) => fault !== "safeStart");
        report.push(`Controller: ${trouble.join(", ") || "no faults"}`);
      } finally {
        const end = carriage.position();
        const estimated = motor.abilities.position ? "" : " (estimated)";
        report.push(`Position: ${end === undefined ? "unknown" : describeMetres(end) + estimated}`);
      }
    });
  } finally {
    await terminal.flush();
    for (const line of report) console.log(line);
  }
}
