import { signal } from "@preact/signals";
import { showBox } from "../map/camera.js";
import { request, ServiceError } from "../service/request.js";
import type { ImportCounts, ImportQuery, ImportReport } from "../service/types.js";
import { open } from "../ui/navigation.js";
import { dismiss, messageOf, type Notice, notify } from "../ui/notices.js";
import { count } from "../ui/units.js";
import { askAbout } from "./remedies.js";

const SHOWN_WARNINGS = 5;

/** Files are being dragged over the page. */
export const dragging = signal(false);

function inWords({ tracks, routes, points, places }: ImportCounts): string {
  const counts = Object.entries({ track: tracks, route: routes, point: points, place: places });
  const parts = counts.filter(([, amount]) => amount > 0).map(([noun, amount]) => count(amount, noun));
  return new Intl.ListFormat("en-GB").format(parts);
}

function reportNotice(name: string, { added, duplicates, warnings }: ImportReport): Notice {
  const [fresh, known] = [inWords(added), inWords(duplicates)];
  const details = warnings.slice(0, SHOWN_WARNINGS).map(({ message }) => message);
  if (warnings.length > SHOWN_WARNINGS)
    details.push(`And ${count(warnings.length - SHOWN_WARNINGS, "more warning")}.`);
  const text = fresh
    ? `Imported ${fresh} from ${name}.${known && ` Already stored: ${known}.`}`
    : `${name} adds nothing: ${known ? "all of it is stored already" : "it holds no track or place"}.`;
  return { kind: "info", text, details };
}

async function importFile(file: File, options: ImportQuery = {}) {
  const progress: Notice = { kind: "busy", text: `Importing ${file.name}…` };
  notify(progress);
  try {
    const report = await request("POST /api/import", { query: { ...options, name: file.name }, body: file });
    dismiss(progress);
    notify(reportNotice(file.name, report));
    const [id, another] = report.trackIds;
    if (id !== undefined && another === undefined) open({ kind: "track", id, zoom: true });
    if (report.bbox) showBox(report.bbox);
  } catch (error) {
    dismiss(progress);
    const remedies = error instanceof ServiceError ? error.remedies : [];
    const { question, answers = [] } =
      remedies.map((remedy) => askAbout(remedy, options)).find(Boolean) ?? {};
    notify({
      kind: "problem",
      text: `${file.name} was not imported.`,
      details: [messageOf(error), ...(question ? [question] : [])],
      actions: answers.map(({ label, query }) => ({ label, run: () => void importFile(file, query) })),
    });
  }
}

export async function importFiles(files: File[]): Promise<void> {
  for (const file of files) await importFile(file);
}

export function startDropZone(): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  /** Each element that the pointer crosses sends its own enter and leave. */
  let depth = 0;
  function setDepth(next: number) {
    depth = Math.max(0, next);
    dragging.value = depth > 0;
  }
  addEventListener("dragenter", (event) => hasFiles(event) && setDepth(depth + 1));
  addEventListener("dragleave", (event) => hasFiles(event) && setDepth(depth - 1));
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    setDepth(0);
    void importFiles([...event.dataTransfer!.files]);
  });
}
