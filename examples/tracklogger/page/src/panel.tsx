import { ChevronDown, Footprints, Layers, MapPin, SatelliteDish } from "lucide-preact";
import { LayersTab } from "./layers-tab.js";
import { GpsTab } from "./live/gps-tab.js";
import { Readout } from "./live/readout.js";
import { StatusPill } from "./live/status-pill.js";
import { PlaceForm } from "./places/place-form.js";
import { PlaceScreen } from "./places/place-screen.js";
import { PlacesTab } from "./places/places-tab.js";
import { SearchScreen } from "./places/search.js";
import { SpotScreen } from "./places/spot-screen.js";
import { SignIn } from "./service/sign-in.js";
import { tokenRefused } from "./service/token.js";
import { TrackScreen } from "./tracks/track-screen.js";
import { TracksTab } from "./tracks/tracks-tab.js";
import { narrow } from "./ui/display.js";
import { closeSheet, openTab, type Screen, screen, sheetOpen, type Tab, tab } from "./ui/navigation.js";
import { ServerScreen } from "./wms/server-screen.js";

const TABS = [
  { name: "tracks", label: "Tracks", icon: Footprints, Content: TracksTab },
  { name: "places", label: "Places", icon: MapPin, Content: PlacesTab },
  { name: "layers", label: "Layers", icon: Layers, Content: LayersTab },
  { name: "gps", label: "GPS", icon: SatelliteDish, Content: GpsTab },
] as const;

function choose(name: Tab) {
  // On a phone the open tab's button closes the sheet.
  if (narrow.value && sheetOpen.value && tab.value === name && !screen.value) closeSheet();
  else openTab(name);
}

function onTabKey(event: KeyboardEvent) {
  const index = TABS.findIndex(({ name }) => name === tab.value);
  const targets: Record<string, number> = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 };
  const target = targets[event.key];
  if (target === undefined) return;
  event.preventDefault();
  const { name } = TABS.at(target % TABS.length)!;
  openTab(name);
  document.getElementById(`tab-${name}`)?.focus();
}

function Tabs({ open }: { open: boolean }) {
  return (
    <div class="tabs" role="tablist" aria-label="Panels" onKeyDown={onTabKey}>
      {TABS.map(({ name, label, icon: Icon }) => (
        <button
          key={name}
          id={`tab-${name}`}
          type="button"
          role="tab"
          aria-selected={open && tab.value === name}
          tabIndex={tab.value === name ? 0 : -1}
          onClick={() => choose(name)}
        >
          <Icon aria-hidden />
          {label}
        </button>
      ))}
    </div>
  );
}

function PanelContent({ shown }: { shown: Screen | undefined }) {
  if (tokenRefused.value) return <SignIn />;
  const { Content } = TABS.find(({ name }) => name === tab.value)!;
  switch (shown?.kind) {
    case "track":
      return <TrackScreen zoom={shown.zoom} />;
    case "place":
      return <PlaceScreen id={shown.id} />;
    case "edit-place":
      return <PlaceForm id={shown.id} place={shown.place} />;
    case "spot":
      return <SpotScreen position={shown.position} name={shown.name} />;
    case "search":
      return <SearchScreen query={shown.query} />;
    case "wms":
      return <ServerScreen />;
    default:
      return <Content />;
  }
}

/** A side panel, or on a phone a sheet under the map. */
export function Panel() {
  const open = sheetOpen.value || tokenRefused.value || !narrow.value;
  const shown = screen.value;
  // A new key starts the content afresh, scrolled to its top. A draft that is being typed keeps its own.
  const key = shown?.kind === "edit-place" ? shown.kind : JSON.stringify(shown ?? tab.value);
  return (
    <aside class="panel" data-open={open} aria-label="Tracklogger">
      <header class="masthead">
        <h1>
          <img src="icon.svg" alt="" /> Tracklogger
        </h1>
        <StatusPill />
      </header>
      {narrow.value && open && (
        <button type="button" class="handle" aria-label="Close panel" onClick={closeSheet}>
          <ChevronDown aria-hidden />
        </button>
      )}
      <Readout />
      <Tabs open={open} />
      {open && (
        <div key={key} class="panel-body" role="tabpanel" aria-labelledby={`tab-${tab.value}`}>
          <PanelContent shown={shown} />
        </div>
      )}
    </aside>
  );
}
