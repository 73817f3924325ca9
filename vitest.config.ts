import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // Limits only catch a hang: no test measures speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: "100%",
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["{packages,examples}/*/test/**/*.test.ts", "test/*.test.ts"],
          exclude: ["**/interop/**", "**/node_modules/**"],
        },
      },
      {
        extends: true,
        test: {
          name: "interop",
          include: ["{packages,examples}/*/test/interop/**/*.test.ts", "test/interop/**/*.test.ts"],
        },
      },
      {
        extends: true,
        test: { name: "install", include: ["test/install/*.test.ts"], testTimeout: 1_200_000 },
      },
    ],
  },
});
