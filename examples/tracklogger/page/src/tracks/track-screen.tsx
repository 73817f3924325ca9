import type { TrackFormat, TrackStatistics } from "@ediza/track";
import { Flag, Pencil, Scan } from "lucide-preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { showBox } from "../map/camera.js";
import { linkTo, request } from "../service/request.js";
import type { Routes, TrackSummary } from "../service/types.js";
import { roomy, units } from "../ui/display.js";
import { goBack } from "../ui/navigation.js";
import { warn } from "../ui/notices.js";
import { Button, DeleteButton, Figure, IconButton, ScreenHeader, Section } from "../ui/parts.js";
import { count, dateAndTimeOf, duration, type Quantity } from "../ui/units.js";
import { Profile } from "./profile.js";
import { applyChanges, details, selected } from "./tracks.js";

const FORMATS: Record<TrackFormat, string> = {
  gpx: "GPX",
  kml: "KML",
  kmz: "KMZ",
  geojson: "GeoJSON",
  csv: "CSV",
  nmea: "NMEA",
};

export function ExportLinks({ title, id }: { title: string; id?: number }) {
  return (
    <Section title={title}>
      <div class="chips">
        {Object.entries(FORMATS).map(([format, name]) => (
          <a
            key={format}
            href={linkTo("GET /api/export", { format: format as TrackFormat, tracks: id?.toString() })}
            download
          >
            {name}
          </a>
        ))}
      </div>
    </Section>
  );
}

function Statistics({ statistics }: { statistics: Partial<TrackStatistics> }) {
  const { distance, height, speed } = units.value;
  const figures: [string, number | undefined, (value: number) => Quantity][] = [
    ["Distance", statistics.distance, distance],
    ["Ascent", statistics.ascent, height],
    ["Descent", statistics.descent, height],
    ["Duration", statistics.durationMs, duration],
    ["Moving", statistics.movingTimeMs, duration],
    ["Moving speed", statistics.movingSpeed, speed],
    ["Highest", statistics.maxAltitude, height],
    ["Lowest", statistics.minAltitude, height],
    ["Top speed", statistics.maxSpeed, speed],
  ];
  return (
    <dl class="figures statistics" aria-label="Statistics">
      {figures.map(([label, value, format]) => (
        <Figure key={label} label={label} quantity={value === undefined ? undefined : format(value)} />
      ))}
    </dl>
  );
}

async function changeTrack(id: number, body: Routes["PATCH /api/tracks/:id"]["body"]) {
  applyChanges({ changed: [await request("PATCH /api/tracks/:id", { id, body })], removed: [] });
}

async function deleteTrack(id: number) {
  await request("DELETE /api/tracks/:id", { id });
  goBack();
  applyChanges({ changed: [], removed: [id] });
}

function Rename({ track }: { track: TrackSummary }) {
  const [editing, setEditing] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, [editing]);
  if (!editing) return <Button icon={Pencil} label="Rename" onClick={() => setEditing(true)} />;
  return (
    <form
      class="inline-form"
      onSubmit={(event) => {
        event.preventDefault();
        changeTrack(track.id, { name: input.current!.value.trim() }).then(() => setEditing(false), warn);
      }}
    >
      <input ref={input} aria-label="Track name" required maxLength={200} defaultValue={track.name} />
      <button type="submit" class="button primary">
        Save
      </button>
    </form>
  );
}

export function TrackScreen({ zoom }: { zoom?: boolean }) {
  const track = selected.value;
  const isMeasured = details.value !== undefined;
  const bbox = track?.bbox;
  // Again once the profile has taken its room from the map.
  useEffect(() => {
    if (zoom && bbox) showBox(bbox);
  }, [isMeasured]);
  if (!track) return <ScreenHeader title="Track" subtitle="It has been deleted." />;
  const { id, name, description, startTime, points, recording } = track;
  return (
    <div class="stack">
      <ScreenHeader
        title={name}
        subtitle={[startTime !== undefined && dateAndTimeOf(startTime), count(points, "point")]
          .filter(Boolean)
          .join(" · ")}
        action={bbox && <IconButton icon={Scan} label="Zoom to track" onClick={() => showBox(bbox)} />}
      />
      {!roomy.value && <Profile />}
      <Statistics statistics={details.value?.statistics ?? { distance: track.distance }} />
      {description && <p class="server-text">{description}</p>}
      <ExportLinks title="Export" id={id} />
      <div class="buttons">
        <Rename track={track} />
        {recording && (
          <Button
            icon={Flag}
            label="Finish"
            title="The device's next position starts a new track"
            onClick={() => changeTrack(id, { recording: false }).catch(warn)}
          />
        )}
        <DeleteButton
          question={`Delete this track and its ${count(points, "point")}?`}
          onDelete={() => deleteTrack(id).catch(warn)}
        />
      </div>
    </div>
  );
}
