#!/usr/bin/env node
// Builds the package in the current folder. Declarations come from emit-types.js, since one
// compiler run for the whole workspace is many times cheaper than one for each package.
import { readFileSync } from 'node:fs';
import { build } from 'tsup';
import { sourceEntries } from '../workspace.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const usesZod = 'zod' in (manifest.devDependencies ?? {});

await build({
  entry: sourceEntries(manifest).map(([, source]) => source),
  format: 'esm',
  target: 'node20',
  sourcemap: true,
  // A package ships its sources, so its maps need not repeat them, nor zod's.
  esbuildOptions: (options) => Object.assign(options, { sourcesContent: false }),
  clean: true,
  silent: true,
  config: false,
  removeNodeProtocol: false,
  // Loading zod whole, with its locales, takes longer than loading a core; shaken out, it is small.
  // So it is bundled, and users do not install it.
  noExternal: usesZod ? [/^zod/] : [],
  banner: usesZod ? { js: '/*! Holds parts of zod, (c) Colin McDonnell, MIT licence. */' } : {},
});
