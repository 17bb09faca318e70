import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { coreIds, loadCore } from '@ip/catalog';
import { Refusal } from '@ip/common';
import { webRoot } from '@ip/editor';
import { build } from 'vitepress';
import { readMeasurements } from './area.js';
import { deadLinks } from './dead-links.js';
import { cataloguePage } from './pages/catalogue.js';
import { corePage } from './pages/core.js';
import { withSiteLinks } from './pages/links.js';
import { sidebarOf, sitePages, textOf } from './pages/site-map.js';
import { areaFile, docsRoot, htmlFolder, pagesFolder, repository } from './places.js';

function write(path: string, text: string): void {
  mkdirSync(dirname(join(pagesFolder, path)), { recursive: true });
  writeFileSync(join(pagesFolder, path), text);
}

async function writePages(): Promise<void> {
  const cores = await Promise.all(coreIds.map(loadCore));
  const pages = sitePages(cores);
  const measurements = readMeasurements(areaFile);
  for (const page of pages) {
    const text = withSiteLinks(textOf(page.source), page, pages);
    const { core, route } = page;
    write(
      `${route}.md`,
      core === undefined ? text : await corePage(core, text, measurements, console.warn),
    );
  }
  write('cores/index.md', cataloguePage(cores));
  write('sidebar.json', JSON.stringify(sidebarOf(pages)));
  cpSync(webRoot, join(pagesFolder, 'public', 'editor'), { recursive: true });
}

function writeApiReference(): Promise<unknown> {
  const typedoc = join(repository, 'node_modules', 'typedoc', 'bin', 'typedoc');
  // The type check has a command of its own.
  const args = [typedoc, '--out', join(pagesFolder, 'public', 'api'), '--skipErrorChecking'];
  return promisify(execFile)(process.execPath, args, { cwd: repository });
}

/** Builds the whole site, and refuses one with a link that leads nowhere. */
export async function buildSite(base: string): Promise<void> {
  rmSync(pagesFolder, { recursive: true, force: true });
  await Promise.all([writeApiReference(), writePages()]);
  await build(docsRoot, { base });
  const dead = deadLinks(htmlFolder, base);
  if (dead.length > 0) throw new Refusal(`These links are dead:\n${dead.join('\n')}`);
}
