import { FileUp, Footprints, Route, Unplug } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import { trackColor } from "../map/palette.js";
import { RecordButton, RecorderState } from "../recorder/recorder-section.js";
import { connection } from "../service/connection.js";
import type { TrackSummary } from "../service/types.js";
import { units } from "../ui/display.js";
import { FilterBox, LongList, matchesFilter, SHORT_LIST } from "../ui/long-list.js";
import { open } from "../ui/navigation.js";
import { Button, Empty, Row } from "../ui/parts.js";
import { count, dateOf, duration, inWords } from "../ui/units.js";
import { importFiles } from "./import.js";
import { ExportLinks } from "./track-screen.js";
import { tracks } from "./tracks.js";

function ImportButton() {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button icon={FileUp} label="Import" onClick={() => picker.current!.click()} />
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget: input }) => {
          void importFiles([...input.files!]);
          // Or choosing the same file again would be no change.
          input.value = "";
        }}
      />
    </>
  );
}

function TrackRow({ track }: { track: TrackSummary }) {
  const { id, kind, name, startTime, endTime, points, distance, recording } = track;
  const facts =
    startTime === undefined || endTime === undefined
      ? [kind === "route" && "Route", count(points, "point")]
      : [recording && "Recording", dateOf(startTime), inWords(duration(endTime - startTime))];
  const Icon = kind === "route" ? Route : Footprints;
  return (
    <Row
      id={`track-${id}`}
      mark={<Icon color={trackColor(id)} />}
      title={name}
      subtitle={facts.filter(Boolean).join(" · ")}
      aside={inWords(units.value.distance(distance))}
      onClick={() => open({ kind: "track", id, zoom: true })}
    />
  );
}

export function TracksTab() {
  const [filter, setFilter] = useState("");
  const all = tracks.value ?? [];
  return (
    <div class="stack">
      <div class="buttons">
        <RecordButton />
        <ImportButton />
      </div>
      <RecorderState />
      {(all.length > SHORT_LIST || filter) && <FilterBox label="Filter tracks" onInput={setFilter} />}
      {!tracks.value && connection.value === "lost" && (
        <Empty icon={Unplug}>
          The service is out of reach. You can still record: positions are sent once it is back.
        </Empty>
      )}
      {tracks.value?.length === 0 && (
        <Empty icon={Footprints}>
          No tracks yet. Record one, or drop a GPX, KML, GeoJSON, CSV or NMEA file here.
        </Empty>
      )}
      <LongList
        label="Tracks"
        items={filter ? all.filter(({ name }) => matchesFilter(name, filter)) : all}
        row={(track) => <TrackRow key={track.id} track={track} />}
      />
      {all.length > 0 && <ExportLinks title="Export everything" />}
    </div>
  );
}
