// Bundles the page, its worker and every core into dist/web. Each core is a chunk, loaded on demand.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const outdir = 'dist/web';
rmSync(outdir, { recursive: true, force: true });

const { metafile } = await build({
  entryPoints: [
    'src/mount.tsx',
    'src/page/page.tsx',
    'src/work/worker.ts',
    'src/page/page.css',
    'src/styles/editor.css',
  ],
  outdir,
  // All in one folder, since a module finds the worker and the styles beside itself.
  entryNames: '[name]',
  chunkNames: 'chunk-[hash]',
  conditions: ['@ip/source'],
  bundle: true,
  splitting: true,
  minify: true,
  metafile: true,
  format: 'esm',
  target: 'es2023',
  logLevel: 'warning',
});

for (const file of ['src/page/index.html', 'src/page/logo.svg']) {
  copyFileSync(file, join(outdir, basename(file)));
}
const summaries = createRequire(import.meta.url).resolve('@ip/catalog/summaries.json');
copyFileSync(summaries, join(outdir, 'cores.json'));

// The bundle is a copy of other people's libraries, whose licences ask to travel with it.
const libraries = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
);
const licences = [...new Set(libraries)].map((folder) => {
  const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder);
  const file = files.find((each) => /^licen[cs]e/i.test(each));
  const text = file === undefined ? '' : readFileSync(join(folder, file), 'utf8');
  return `${name} (${license})\n\n${text}`;
});
// With "licence" in its name, pnpm would take it for the package's own, and pack no other.
writeFileSync(join(outdir, 'third-party.txt'), licences.sort().join('\n\n'));
