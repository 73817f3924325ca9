import { type ConnectionOptions, requireConnection, withCarriage } from "./connection.js";
import { describeMetres } from "./describe.js";
import { loadRig } from "./rig-file.js";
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
  const { by, speed, at: position = Math.max(rig.travel.min, Math.min(rig.travel.max, 0)) } = options;
  const target = by === undefined ? options.to : position + by;
  const terminal = createTerminal();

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
      if (volts !== undefined) console.log(`Supply: ${volts.toFixed(2)} V`);
      console.log(`Controller: ${faults.filter((fault) => fault !== "safeStart").join(", ") || "no faults"}`);
    } finally {
      const end = carriage.position();
      const estimated = motor.abilities.position ? "" : " (estimated)";
      console.log(`Position: ${end === undefined ? "unknown" : describeMetres(end) + estimated}`);
    }
  });
}
