import { signal } from "@preact/signals";

export interface Notice {
  kind: "busy" | "info" | "alert" | "problem";
  text: string;
  /** Further lines, such as a file's warnings. */
  details?: string[];
  actions?: { label: string; run(): void }[];
}

const MAX_PASSING = 2;
const LINGER_MS: Partial<Record<Notice["kind"], number>> = { info: 8_000, alert: 30_000 };

export const notices = signal<Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.peek().filter((other) => other !== notice);
}

/** Problems, and notices with details to read, stay until they are dismissed. The rest pass. */
function lingerMs({ kind, details }: Notice): number | undefined {
  return details?.length ? undefined : LINGER_MS[kind];
}

export function notify(notice: Notice): void {
  const shown = [...notices.peek().filter(({ text }) => text !== notice.text), notice];
  const crowdedOut = shown.filter(lingerMs).slice(0, -MAX_PASSING);
  notices.value = shown.filter((other) => !crowdedOut.includes(other));
  if (lingerMs(notice)) setTimeout(() => dismiss(notice), lingerMs(notice));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function warn(problem: unknown): void {
  notify({ kind: "problem", text: messageOf(problem) });
}
