import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { root, sourceEntries, workspacePackages } from './workspace.js';

// Tests run on sources, and may use any package without declaring it: a base package's tests
// need Icarus through `eda`, which as a declared dependency would be a cycle.
const alias = workspacePackages().flatMap(({ folder, manifest }) =>
  sourceEntries(manifest).map(([specifier, source]) => ({
    find: new RegExp(`^${specifier}$`),
    replacement: join(root, folder, source),
  })),
);

export default defineConfig({
  root,
  resolve: { alias },
  test: {
    include: ['{apps,packages,tooling}/**/*.test.{ts,js}'],
    // Only a hang should reach these, even on a slow and busy machine.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    // Sharing loaded modules between files halves the run; no test may leave global state.
    isolate: false,
    maxWorkers: '100%',
  },
});
