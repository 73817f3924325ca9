import { recorder, waiting } from "../recorder/recorder.js";
import { connection } from "../service/connection.js";
import { tokenRefused } from "../service/token.js";
import { openTab } from "../ui/navigation.js";
import { settings, status } from "./service-state.js";

/** The one thing most worth knowing about the logging. */
function summary(): [state: "good" | "idle" | "bad", text: string] {
  const { recording } = recorder.value;
  if (tokenRefused.value) return ["bad", "Token needed"];
  if (connection.value === "lost") {
    const unsent = waiting.value.length;
    return ["bad", unsent ? `Disconnected · ${unsent.toLocaleString()} kept` : "Disconnected"];
  }
  if (!status.value || !settings.value) return ["idle", "Connecting"];
  const { providers, choice, storageProblem } = status.value;
  if (storageProblem) return ["bad", "Cannot store"];
  if (recording) return ["good", "Recording here"];
  if (!providers.length) return ["idle", "Connected"];
  if (!settings.value.logging) return ["idle", "Logging off"];
  return choice?.provider ? ["good", `Logging · ${choice.provider}`] : ["bad", "No signal"];
}

export function StatusPill() {
  const [state, text] = summary();
  return (
    <button
      type="button"
      class="pill"
      data-state={state}
      title="Show the GPS panel"
      onClick={() => openTab("gps")}
    >
      <span>{text}</span>
    </button>
  );
}
