import { createLocationManager, createManualProvider, type ProviderFix } from "@ediza/location";

const EDIZA_LAKE = { latitude: 37.6847, longitude: -119.1654 };

/** Asks for more than any simulated source offers, so that the choice shows how criteria are loosened. */
export async function locate(): Promise<{ fix: ProviderFix; explanation: string[] }> {
  const gps = createManualProvider({ name: "gps", power: "high" });
  const network = createManualProvider({ name: "network", accuracy: "coarse", power: "low" });
  const beacon = createManualProvider({ name: "satellite-beacon", power: "medium", cost: true });
  gps.push({ ...EDIZA_LAKE, altitude: 2824, accuracy: 4 });
  network.push({ ...EDIZA_LAKE, accuracy: 3000 });
  beacon.push({ ...EDIZA_LAKE, accuracy: 10 });

  const manager = createLocationManager({ providers: [network, beacon, gps] });
  try {
    const criteria = { accuracy: "fine", power: "medium" } as const;
    const { relaxed, rejected } = manager.selectProvider(criteria);
    const fix = await manager.getCurrent({ criteria });
    return { fix, explanation: [...relaxed, ...rejected].map(({ message }) => message) };
  } finally {
    manager.close();
  }
}
