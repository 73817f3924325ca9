import { Navigation } from "lucide-preact";
import { RecorderSection } from "../recorder/recorder-section.js";
import { LongList } from "../ui/long-list.js";
import { Problem, Row, Section, Switch } from "../ui/parts.js";
import { CriteriaForm } from "./criteria.js";
import { followDevice } from "./follow.js";
import { current, deviceLabel, sightings } from "./positions.js";
import { Providers } from "./providers.js";
import { ageInWords } from "./readout.js";
import { changeSettings, settings, status } from "./service-state.js";

function Receivers() {
  if (!status.value || !settings.value) return null;
  const { providers, choice, storageProblem } = status.value;
  return (
    <>
      {storageProblem && <Problem text={storageProblem} />}
      <Section title="Receivers">
        {providers.length ? (
          <>
            <Switch
              label="Log positions"
              checked={settings.value.logging}
              onChange={(logging) => changeSettings({ logging })}
            />
            <Providers providers={providers} choice={choice} />
          </>
        ) : (
          <p class="hint">
            The service has no receiver. Start it with <code>--serial</code> or <code>--gpsd</code>, or record
            from this browser.
          </p>
        )}
      </Section>
      {providers.length > 0 && <CriteriaForm settings={settings.value} />}
    </>
  );
}

function Devices() {
  if (sightings.value.size < 2) return null;
  return (
    <Section title="Devices">
      <LongList
        items={[...sightings.value.values()]}
        row={(sighting) => {
          const { device, battery } = sighting;
          return (
            <Row
              key={device}
              mark={<Navigation />}
              title={deviceLabel(device)}
              subtitle={
                ageInWords(sighting) + (battery === undefined ? "" : ` · battery ${Math.round(battery)}%`)
              }
              aside={current.value?.device === device ? "Shown" : undefined}
              onClick={() => followDevice(device)}
            />
          );
        }}
      />
    </Section>
  );
}

export function GpsTab() {
  return (
    <div class="stack">
      <Receivers />
      <RecorderSection />
      <Devices />
    </div>
  );
}
