import type { Rig, ShootPlan } from "@ediza/motor";
import { printable } from "../printable.js";

const CONTROLLERS = { smc: "Simple Motor Controller", tic: "Tic", nmx: "NMX", grbl: "GRBL" };

const figure = (value: number) => String(Number(value.toPrecision(3)));
const millimetres = (metres: number) => `${figure(metres * 1000)} mm`;

export function describeMetres(metres: number): string {
  return `${Number(metres.toFixed(3)) + 0} m`;
}

export function describeDuration(durationMs: number): string {
  if (durationMs < 60_000) return `${Number((durationMs / 1000).toFixed(1))} s`;
  const seconds = Math.round(durationMs / 1000);
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  const minutes = Math.round(seconds / 60);
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

function describeCamera({ camera }: Rig): string {
  if (camera.type === "none") return "not triggered";
  if (camera.type === "controller")
    return `triggered by the controller${camera.bulb ? ", in bulb mode" : ""}`;
  return camera.command.map((word) => (/^[^\s"]+$/.test(word) ? word : JSON.stringify(word))).join(" ");
}

function describeBattery({ battery, rig }: ShootPlan): string {
  if (!battery) return "none in the rig";
  const percent = Math.round((100 * battery.usedMah) / battery.usableMah);
  const pack = `${rig.battery?.cells}S, ${rig.battery?.capacityMah} mAh`;
  return `${Math.ceil(battery.usedMah)} mAh, ${percent}% of the usable ${Math.round(battery.usableMah)} mAh (${pack})`;
}

export function describePlan(plan: ShootPlan): string {
  const { rig, request, step, longestStep, stepsPerMetre } = plan;
  const steps = stepsPerMetre ? ` (${figure(step * stepsPerMetre)} motor steps)` : "";
  const eased = longestStep > step * 1.001 ? `, at most ${millimetres(longestStep)}` : "";
  const rows = {
    Rig: `${rig.name} (${CONTROLLERS[rig.controller.type]})`,
    Move: `${request.mode}, from ${describeMetres(request.start)} to ${describeMetres(plan.end)}`,
    Frames: `${request.frames}, one every ${request.intervalMs / 1000} s, exposed for ${figure(request.exposureMs / 1000)} s`,
    Camera: describeCamera(rig),
    Speed: `${millimetres(plan.speed)}/s on average; the rig can do ${millimetres(plan.topSpeed)}/s`,
    Step: `${millimetres(step)} per frame${steps}${eased}`,
    Duration: describeDuration(plan.durationMs),
    "Clip length": `${describeDuration(plan.clipMs)} at ${request.fps} fps`,
    Battery: describeBattery(plan),
  };
  return Object.entries(rows)
    .map(([label, value]) => `${label.padEnd(13)}${printable(value)}`)
    .join("\n");
}
