import { CircleDot, Square } from "lucide-preact";
import { connection } from "../service/connection.js";
import { CommitInput } from "../ui/commit-input.js";
import { Button, Problem, Section } from "../ui/parts.js";
import { count } from "../ui/units.js";
import { deliveryProblem, gpsProblem, recorder, renameDevice, setRecording, waiting } from "./recorder.js";

export function RecordButton() {
  const { recording } = recorder.value;
  return (
    <Button
      icon={recording ? Square : CircleDot}
      label={recording ? "Stop recording" : "Record"}
      title={recording ? undefined : "Record a track from this browser's own GPS"}
      primary={recording}
      onClick={() => setRecording(!recording)}
    />
  );
}

/** What stands between this browser's positions and the service's disk, if anything does. */
export function RecorderState() {
  const unsent = waiting.value.length;
  const held = connection.value !== "connected" || deliveryProblem.value;
  return (
    <>
      {recorder.value.recording && gpsProblem.value && <Problem text={gpsProblem.value} />}
      {unsent > 0 && held && (
        <p class="loosened">
          {count(unsent, "position")} kept in this browser until the service has stored{" "}
          {unsent > 1 ? "them" : "it"}. {deliveryProblem.value}
        </p>
      )}
    </>
  );
}

export function RecorderSection() {
  const { device, recording } = recorder.value;
  return (
    <Section title="This browser">
      <div class="inline-form">
        <div class="field">
          <label for="device-name">Device name</label>
          <CommitInput
            id="device-name"
            value={device}
            maxLength={200}
            disabled={recording}
            onCommit={(input) => {
              input.value = renameDevice(input.value);
            }}
          />
        </div>
        <RecordButton />
      </div>
      <RecorderState />
      <p class="hint">
        Records from the browser's own GPS, also out of the service's reach. The screen stays on, since a
        phone gives a hidden page no positions.
      </p>
    </Section>
  );
}
