import { parseArgs } from 'node:util';
import { coreIds, loadCore } from '@ip/catalog';
import { Refusal } from '@ip/common';
import { serveFolder } from '@ip/editor';
import { areaCases, measureArea } from './area.js';
import { areaFile, htmlFolder } from './places.js';

async function area(args: string[]): Promise<void> {
  const cores = await Promise.all((args.length > 0 ? args : coreIds).map(loadCore));
  for (const core of cores) {
    await measureArea(areaFile, areaCases(core), (key) => console.log(`Measuring ${key}`));
  }
  console.log(`${areaFile} is up to date for ${cores.map(({ id }) => id).join(', ')}.`);
}

async function site(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: { base: { type: 'string', default: '/' }, serve: { type: 'boolean' } },
  });
  const { base, serve = false } = values;
  if (!/^\/([\w.-]+\/)*$/.test(base)) throw new Refusal('--base must be a path such as /ipcore/');
  if (serve && base !== '/') throw new Refusal('--serve shows only a site with no --base');

  await (await import('./build.js')).buildSite(base);
  console.log(`The site is in ${htmlFolder}`);
  if (serve) console.log(`Serving it at ${(await serveFolder(htmlFolder, 0)).url}`);
}

const [command, ...args] = process.argv.slice(2);
try {
  await (command === 'area' ? area(args) : site(args));
} catch (error) {
  const isBadOption = String((error as NodeJS.ErrnoException).code).startsWith('ERR_PARSE_ARGS');
  if (!(error instanceof Refusal || isBadOption)) throw error;
  console.error((error as Error).message);
  process.exitCode = 2;
}
