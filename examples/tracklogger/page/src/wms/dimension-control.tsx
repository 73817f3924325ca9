import type { Dimension, TimeExtent } from "@ediza/wms";
import { ChevronLeft, ChevronRight } from "lucide-preact";
import { useId, useMemo } from "preact/hooks";
import { CommitInput } from "../ui/commit-input.js";
import { IconButton, Select } from "../ui/parts.js";
import { listedValues, snapValue, timeExtentOf } from "./dimensions.js";

interface Props {
  dimension: Dimension;
  value: string;
  onChange(value: string): void;
}

/** An extent without a period is stepped through in this many parts. */
const CONTINUOUS_STEPS = 100;

function titleOf({ name, units, unitSymbol }: Dimension): string {
  const title = name.charAt(0).toUpperCase() + name.slice(1).toLowerCase().replaceAll("_", " ");
  const unit = unitSymbol || units;
  return unit && !/ISO ?8601|:/i.test(unit) ? `${title} (${unit})` : title;
}

/** Takes effect once typing ends, as the closest value that the server has. */
function ValueInput({ id, dimension, value, onChange }: Props & { id: string }) {
  return (
    <CommitInput
      id={id}
      value={value}
      onCommit={(input) => {
        input.value = input.value.trim() ? snapValue(dimension, input.value.trim()) : value;
        onChange(input.value);
      }}
    />
  );
}

function instantOf(extent: TimeExtent, value: string): number {
  try {
    return extent.nearest(value).getTime();
  } catch {
    // A default such as "current" names no instant.
    return extent.nearest(Date.now()).getTime();
  }
}

function TimeControl(props: Props & { extent: TimeExtent }) {
  const { dimension, extent, value, onChange } = props;
  const id = useId();
  const [start, end, time] = [extent.start.getTime(), extent.end.getTime(), instantOf(extent, value)];
  const reach = extent.count === Infinity ? Math.round((end - start) / CONTINUOUS_STEPS) : 0;
  const earlier = () => onChange(extent.nearestText(extent.previous(time - reach) ?? start));
  const later = () => onChange(extent.nearestText(extent.next(time + reach) ?? end));
  const byKey: Record<string, () => void> = {
    ArrowLeft: earlier,
    ArrowDown: earlier,
    ArrowRight: later,
    ArrowUp: later,
  };
  return (
    <div class="field">
      <label for={id}>{titleOf(dimension)}</label>
      <div class="stepper">
        <IconButton icon={ChevronLeft} label="Earlier" aria-disabled={time <= start} onClick={earlier} />
        <ValueInput id={id} {...props} />
        <IconButton icon={ChevronRight} label="Later" aria-disabled={time >= end} onClick={later} />
      </div>
      {extent.count > 2 && (
        <input
          type="range"
          aria-label={`Slide through ${dimension.name}`}
          aria-valuetext={value}
          min={0}
          max={end - start}
          step="any"
          value={time - start}
          onChange={(event) => onChange(extent.nearestText(start + event.currentTarget.valueAsNumber))}
          onKeyDown={(event) => {
            if (!byKey[event.key]) return;
            event.preventDefault();
            byKey[event.key]!();
          }}
        />
      )}
    </div>
  );
}

export function DimensionControl(props: Props) {
  const { dimension, value, onChange } = props;
  const id = useId();
  const extent = useMemo(() => timeExtentOf(dimension), [dimension]);
  if (extent) return <TimeControl {...props} extent={extent} />;
  const values = listedValues(dimension);
  if (values.length && !dimension.extent.includes("/")) {
    const options = [...new Set([...values, value])].map((option) => [option, option] as const);
    return <Select label={titleOf(dimension)} value={value} options={options} onChange={onChange} />;
  }
  return (
    <div class="field">
      <label for={id}>{titleOf(dimension)}</label>
      <ValueInput id={id} {...props} />
    </div>
  );
}
