import { LogIn, LogOut } from "lucide-preact";
import type { Alert } from "../service/types.js";
import { Section } from "../ui/parts.js";
import { dateAndTimeOf } from "../ui/units.js";
import { alertInWords } from "./alerts.js";

const SHOWN = 10;

export function AlertList({ alerts }: { alerts: Alert[] }) {
  if (!alerts.length) return null;
  return (
    <Section title="Recent alerts">
      <ul class="history">
        {alerts.slice(0, SHOWN).map((alert) => (
          <li key={alert.id}>
            {alert.kind === "arrive" ? <LogIn aria-hidden /> : <LogOut aria-hidden />}
            <span>{alertInWords(alert)}</span>
            <span class="aside">{dateAndTimeOf(alert.time)}</span>
          </li>
        ))}
      </ul>
    </Section>
  );
}
