import { Earth, Map as MapIcon, Satellite } from "lucide-preact";
import { Problem, Section } from "../ui/parts.js";
import { base, baseProblem } from "./base-layers.js";

const CHOICES = [
  { name: "offline", label: "Offline", icon: Earth },
  { name: "street", label: "Street", icon: MapIcon },
  { name: "satellite", label: "Satellite", icon: Satellite },
] as const;

export function BasePicker() {
  return (
    <Section title="Base map">
      <div class="choices" role="radiogroup" aria-label="Base map">
        {CHOICES.map(({ name, label, icon: Icon }) => (
          <label key={name}>
            <input
              type="radio"
              name="base"
              checked={base.value === name}
              onChange={() => {
                base.value = name;
              }}
            />
            <Icon aria-hidden />
            {label}
          </label>
        ))}
      </div>
      {baseProblem.value ? (
        <Problem text={baseProblem.value} />
      ) : (
        <p class="hint">
          Street and satellite tiles come from the internet, and tell their server where you look.
        </p>
      )}
    </Section>
  );
}
