import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { trackColor } from "../map/palette.js";
import type { ProfilePoint } from "../service/types.js";
import { units } from "../ui/display.js";
import { inWords, timeOf } from "../ui/units.js";
import { gradientAt, indexAt, multiples, roundStep } from "./profile-math.js";
import { details, pointedAt } from "./tracks.js";

const HEIGHT = 128;
const MARGIN = { top: 8, right: 10, bottom: 20, left: 42 };
/** Metres. A flat walk's noise would otherwise fill the chart like a mountain range. */
const LEAST_RANGE = 50;
const KEY_STEPS = 100;

function describe(profile: ProfilePoint[], point: ProfilePoint): string {
  const { distance, height } = units.value;
  const gradient = gradientAt(profile, indexAt(profile, point.distance));
  return [
    inWords(distance(point.distance)),
    inWords(height(point.altitude)),
    gradient !== undefined && `${Math.round(100 * gradient) + 0}%`,
    point.time !== undefined && timeOf(point.time),
  ]
    .filter(Boolean)
    .join(" · ");
}

function Chart({ profile, width }: { profile: ProfilePoint[]; width: number }) {
  const { small, large } = units.value;
  const length = profile.at(-1)!.distance;
  const heights = profile.map(({ altitude }) => altitude / small.metres);
  const [lowest, highest] = [Math.min(...heights), Math.max(...heights)];
  const slack = Math.max(0, LEAST_RANGE / small.metres - (highest - lowest)) / 2 + (highest - lowest) / 12;
  const [bottom, top] = [lowest - slack, highest + slack];
  const [right, floor] = [width - MARGIN.right, HEIGHT - MARGIN.bottom];
  const x = (distance: number) => MARGIN.left + (distance / length) * (right - MARGIN.left);
  const y = (height: number) => floor - ((height - bottom) / (top - bottom)) * (floor - MARGIN.top);
  const line = profile
    .map(({ distance }, index) => `${x(distance).toFixed(1)},${y(heights[index]!).toFixed(1)}`)
    .join(" ");
  const along = length < large.metres ? small : large;
  const cursor = pointedAt.value;

  const pointAt = (distance: number) => {
    pointedAt.value = profile[indexAt(profile, distance)];
  };
  const release = () => {
    pointedAt.value = undefined;
  };
  function onPointer({ clientX, currentTarget }: PointerEvent) {
    const left = (currentTarget as Element).getBoundingClientRect().left + MARGIN.left;
    pointAt(((clientX - left) / (right - MARGIN.left)) * length);
  }
  function onKeyDown(event: KeyboardEvent) {
    const step = Math.ceil(profile.length / KEY_STEPS);
    const moves: Record<string, number> = {
      ArrowRight: step,
      ArrowLeft: -step,
      Home: -Infinity,
      End: Infinity,
    };
    const move = moves[event.key];
    if (move === undefined) return;
    event.preventDefault();
    const known = cursor ? profile.indexOf(cursor) : 0;
    const index = known < 0 ? indexAt(profile, cursor!.distance) : known;
    pointedAt.value = profile[Math.max(0, Math.min(profile.length - 1, index + move))];
  }

  return (
    <div
      role="slider"
      tabIndex={0}
      aria-label="Point on the elevation profile"
      aria-valuemin={0}
      aria-valuemax={Math.round(length)}
      aria-valuenow={Math.round(cursor?.distance ?? 0)}
      aria-valuetext={describe(profile, cursor ?? profile[0]!)}
      onPointerDown={onPointer}
      onPointerMove={onPointer}
      onPointerLeave={({ pointerType }) => pointerType === "mouse" && release()}
      onBlur={release}
      onKeyDown={onKeyDown}
    >
      <svg width={width} height={HEIGHT} aria-hidden="true">
        {multiples(roundStep(top - bottom, 5), bottom, top).map((height) => (
          <g key={height} transform={`translate(0 ${y(height)})`}>
            <line x1={MARGIN.left} x2={right} />
            <text x={MARGIN.left - 6} y={3.5} text-anchor="end">
              {height.toLocaleString()}
            </text>
          </g>
        ))}
        {multiples(roundStep(length / along.metres, width / 70), 0, length / along.metres).map((mark) => (
          <text
            key={mark}
            x={Math.min(x(mark * along.metres), width - 20)}
            y={HEIGHT - 5}
            text-anchor="middle"
          >
            {mark ? `${mark.toLocaleString()} ${along.name}` : 0}
          </text>
        ))}
        <polygon points={`${x(profile[0]!.distance)},${floor} ${line} ${right},${floor}`} />
        <polyline points={line} />
        {cursor && (
          <g class="cursor" transform={`translate(${x(cursor.distance)} 0)`}>
            <line y1={MARGIN.top} y2={floor} />
            <circle cy={y(cursor.altitude / small.metres)} r={5} />
          </g>
        )}
      </svg>
    </div>
  );
}

function Figure({ profile, color }: { profile: ProfilePoint[]; color: string }) {
  const element = useRef<HTMLElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry!.contentRect.width));
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return (
    <figure class="profile" ref={element} style={{ color, "--chart-height": `${HEIGHT}px` }}>
      <figcaption>
        <h3>Elevation ({units.value.small.name})</h3>
        <span>{pointedAt.value && describe(profile, pointedAt.value)}</span>
      </figcaption>
      <div class="chart">{width > 0 && <Chart profile={profile} width={width} />}</div>
    </figure>
  );
}

/** Of the selected track, if it has altitudes and a length. */
export function Profile() {
  const { track, profile = [] } = details.value ?? {};
  if (!track || profile.length < 2 || !profile.at(-1)!.distance) return null;
  return <Figure profile={profile} color={trackColor(track.id)} />;
}
