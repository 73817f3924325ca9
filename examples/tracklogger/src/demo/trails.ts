// Trails from Agnew Meadows into the Ritter Range of California's Sierra Nevada: near the real ones, but not fit
// to navigate by.

export interface Landmark {
  latitude: number;
  longitude: number;
  altitude: number;
  name?: string;
  restMinutes?: number;
}

export const EDIZA_LAKE: readonly Landmark[] = [
  { latitude: 37.6823, longitude: -119.0863, altitude: 2540, name: "Agnew Meadows", restMinutes: 5 },
  { latitude: 37.6832, longitude: -119.0951, altitude: 2535 },
  { latitude: 37.6868, longitude: -119.1037, altitude: 2470 },
  { latitude: 37.6946, longitude: -119.1121, altitude: 2468, name: "Olaine Lake" },
  { latitude: 37.6984, longitude: -119.1182, altitude: 2462 },
  { latitude: 37.6992, longitude: -119.1226, altitude: 2555 },
  { latitude: 37.6961, longitude: -119.1268, altitude: 2668, name: "Shadow Lake", restMinutes: 4 },
  { latitude: 37.6963, longitude: -119.1331, altitude: 2672 },
  { latitude: 37.6937, longitude: -119.1392, altitude: 2682 },
  { latitude: 37.6908, longitude: -119.1489, altitude: 2748 },
  { latitude: 37.6889, longitude: -119.1588, altitude: 2781 },
  { latitude: 37.6853, longitude: -119.1638, altitude: 2828, name: "Ediza Lake", restMinutes: 8 },
  { latitude: 37.6815, longitude: -119.1655, altitude: 2840 },
  { latitude: 37.6781, longitude: -119.1674, altitude: 2925 },
  { latitude: 37.6742, longitude: -119.1685, altitude: 2982, name: "Iceberg Lake", restMinutes: 10 },
];

export const HIGH_TRAIL: readonly Landmark[] = [
  { latitude: 37.6831, longitude: -119.0846, altitude: 2545 },
  { latitude: 37.6869, longitude: -119.0858, altitude: 2665 },
  { latitude: 37.6958, longitude: -119.0979, altitude: 2790 },
  { latitude: 37.7046, longitude: -119.1102, altitude: 2920, restMinutes: 10 },
  { latitude: 37.7168, longitude: -119.1236, altitude: 2965 },
  { latitude: 37.7291, longitude: -119.1395, altitude: 2950 },
  { latitude: 37.7287, longitude: -119.1548, altitude: 2915 },
  { latitude: 37.7284, longitude: -119.1712, altitude: 3000, restMinutes: 30 },
];
