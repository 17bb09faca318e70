import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { coreIds, loadCore } from '@ip/catalog';
import { Core } from '@ip/core';
import { fir } from '@ip/fir';
import { fpAbs } from '@ip/fp-abs';
import { lacks, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { areaCases, measureArea, readMeasurements } from './area.js';
import { deadLinks } from './dead-links.js';
import { areaText } from './pages/area-table.js';
import { corePage } from './pages/core.js';
import { withSiteLinks } from './pages/links.js';
import { sitePages, textOf } from './pages/site-map.js';

describe('links', async () => {
  const pages = sitePages(await Promise.all(coreIds.map(loadCore)));
  const cli = pages.find(({ source }) => source === 'docs/cli.md');

  it('finds a page for every core, and the target of every link', () => {
    expect(pages.flatMap(({ core }) => core?.id ?? []).sort()).toEqual(coreIds.toSorted());
    expect(new Set(pages.map(({ route }) => route)).size).toBe(pages.length);
    for (const page of pages) withSiteLinks(textOf(page.source), page, pages);
    expect(() => withSiteLinks('[a](gone.md)', cli, pages)).toThrow('docs/cli.md links to gone.md');
  });

  it.each([
    ['[`fir`](../packages/filters/fir/README.md#gain)', '[`fir`](/cores/fir.md#gain)'],
    ['[a](ber.md) [b](../package.json)', '[a](/manual/ber.md) b'],
    ['`x[0](y)`\n```ts\nx[1](y)\n```', '`x[0](y)`\n```ts\nx[1](y)\n```'],
  ])('turns %j into %j', (given, wanted) => {
    expect(withSiteLinks(given, cli, pages)).toBe(wanted);
  });

  it('reports missing files and anchors, and what would load from another host', () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'a'));
    const links = [
      '/b/a/#here',
      '#preset=x',
      'https://other.invalid/',
      '#gone',
      'gone.html',
      '/a/',
    ];
    const anchors = links.map((link) => `<a href="${link}">`).join('');
    writeFileSync(
      join(folder, 'a/index.html'),
      `<h1 id="here">${anchors}<link href="//other.invalid/f.css">`,
    );
    expect(deadLinks(folder, '/b/')).toEqual(
      [...links.slice(3), '//other.invalid/f.css'].map((link) => `a/index.html: ${link}`),
    );
  });
});

it("makes a core's page from its README and its declaration", async () => {
  const warnings = [];
  const page = await corePage(fir, '# @ip/fir\n\nIts own words.', {}, (text) =>
    warnings.push(text),
  );
  const plainPage = page.replace(/`` (.*?) ``/g, '$1');
  for (const part of [
    '<CoreEditor core="fir" />',
    'Its own words.',
    '| inputWidth | 8 | 1 to 32 | Bits in an input sample |',
    '| ast_source_data | output | 22 |',
    '| 0x0 + i |',
    '(#preset=half-band-decimator)',
    'data-trace="ast_source_valid"',
  ]) {
    expect(plainPage).toContain(part);
  }
  expect(warnings).toEqual([expect.stringContaining('npm run area -- fir')]);
});

describe('area', () => {
  const [first] = areaCases(fpAbs);

  it('shows a figure only for the Verilog that it was measured on, whatever its version', () => {
    const measured = { luts: 4321, ffs: 0, dsps: 0, rams: 0, fmaxMhz: null, tool: 'T', notes: [] };
    const measurements = { [first.key]: { ...measured, hash: first.hash } };
    const textFor = (change) =>
      areaText(areaCases(new Core({ ...fpAbs.declaration, ...change })), measurements);
    expect(textFor({ version: '9.9.9' })).toContain('| Lattice iCE40 | 4321 |');

    const params = { ...fpAbs.declaration.params };
    for (const [name, value] of Object.entries(fpAbs.preset('f64'))) {
      params[name] = { ...params[name], default: value };
    }
    expect(textFor({ params })).not.toContain('4321');
    expect(textFor({ params })).toContain('2 of 2 cases have not been measured');
  });

  it.skipIf(lacks('yosys', 'nextpnr-ice40'))('measures only what has changed', async () => {
    const file = join(scratchFolder(), 'area.json');
    const started = [];
    const measure = (each) => measureArea(file, [each], (key) => started.push(key));
    writeFileSync(file, '{ "fp-abs dropped": {}, "other ice40": {} }');
    await measure(first);
    const text = readFileSync(file, 'utf8');
    await measure(first);
    expect([started.length, readFileSync(file, 'utf8')]).toEqual([1, text]);
    await measure({ ...first, hash: 'changed' });
    expect(started).toHaveLength(2);
    expect(readMeasurements(file)).toEqual({
      [first.key]: expect.objectContaining({
        hash: 'changed',
        tool: expect.stringMatching(/^yosys \d/),
      }),
      'other ice40': {},
    });
  });
});
