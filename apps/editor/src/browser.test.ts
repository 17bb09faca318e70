import { readFileSync, statSync } from 'node:fs';
import { memorySink, toAsync } from '@ip/common';
import { writeSamples } from '@ip/formats';
import { lacks } from '@ip/testing';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { workbench } from '../../cli/src/cli.testing.js';
import { choose, downloaded, launchChromium, openPage } from './browser.testing.js';
import { serveEditor } from './index.js';

describe.skipIf(lacks('chromium'))('the editor in Chromium', () => {
  let browser, server;
  beforeAll(async () => {
    [browser, server] = await Promise.all([launchChromium(), serveEditor(0)]);
  });
  afterAll(() => Promise.all([browser.close(), server.close()]));

  async function open(address, options?) {
    const { page, faults } = await openPage(browser, server.url + address, options);
    onTestFinished(async () => {
      await page.context().close();
      expect(faults).toEqual([]);
    });
    return page;
  }
  const field = (page, name) => page.getByLabel(name, { exact: true });
  const openTab = (page, name) => page.getByRole('tab', { name }).click();
  const seeFigure = (page, name, text) =>
    page.locator(`[data-figure=${name}]`).getByText(text, { exact: true }).waitFor();

  it('follows the form, blames a field, and comes back from its address', async () => {
    const page = await open('');
    await page.getByRole('link', { name: /^fir FIR/ }).click();
    await page.getByText('Gain relative to the peak').waitFor();
    await field(page, 'inputWidth').fill('99');
    const problem = page.locator('[data-field=inputWidth] [role=alert]');
    expect(await problem.textContent()).toBe(
      'found 99, but it must be a whole number from 1 to 32',
    );

    await page.getByLabel('Preset').selectOption('half-band-decimator');
    await problem.waitFor({ state: 'detached' });
    expect(await field(page, 'decimation').inputValue()).toBe('2');
    await page.getByLabel('Preset').selectOption('');
    await field(page, 'inputWidth').fill('12');
    await choose(page, 'Read coefficients from a file', 'taps.txt', '1\r\n2\r\n1\r\n');
    await seeFigure(page, 'fullWidth', '22');
    await seeFigure(page, 'taps', '3');

    const again = await open(page.url().slice(server.url.length));
    await seeFigure(again, 'taps', '3');
    expect(await field(again, 'inputWidth').inputValue()).toBe('12');
  });

  it("shows a link's wire, decoded", async () => {
    const page = await open('?core=posphy-l4#numPorts=4');
    await page.getByRole('cell', { name: 'port 3 starving' }).first().waitFor();
    expect(await page.getByRole('cell', { name: /SOP port \d$/ }).count()).toBe(8);
    await page.getByText('Under load').waitFor();
  });

  it.each([
    [
      'fir',
      'coefficientAccess=readWrite&out.name=mine',
      '--set coefficientAccess=readWrite --name mine',
    ],
    ['viterbi', 'preset=gsm&out.lang=vhdl', '--preset gsm --lang vhdl'],
    ['conv-encoder', 'bus=axi', '--bus axi'],
  ])('zips the bytes that generate writes for %s with %s', async (id, fragment, options) => {
    const page = await open(`?core=${id}#${fragment}`);
    await openTab(page, 'Generate');
    const zipped = unzipSync(await downloaded(page, 'Download zip'));

    const { succeeds, list, path } = workbench();
    succeeds(`generate ${id} ${options} -o hw`);
    // A hidden file records what the command wrote in a folder, for its next run there.
    const written = list('hw').filter(
      (name) => !name.startsWith('.') && statSync(path(`hw/${name}`)).isFile(),
    );
    expect(Object.keys(zipped).sort()).toEqual(written);
    for (const name of written) {
      expect(Buffer.from(zipped[name]).toString(), name).toBe(
        readFileSync(path(`hw/${name}`), 'utf8'),
      );
    }
  });

  it('runs a WAV through the RTL, to the bytes that run writes', async () => {
    const wav = memorySink('in.wav');
    const data = Int16Array.from({ length: 40_000 }, (_, at) => 20_000 * Math.sin(at / 9));
    const layout = { channels: 2, format: { width: 16, signed: true }, sampleRate: 8000 };
    await writeSamples(wav, layout, toAsync([{ channels: 2, data }]));

    const page = await open('?core=fir#outputWidth=16');
    await choose(page, 'Choose input files', 'in.wav', wav.bytes());
    await page.getByText('The input sets channels=2, inputWidth=16.').waitFor();
    await page.getByText('Your input, channel 0').last().waitFor();
    await openTab(page, 'Simulate');
    const output = await downloaded(page, 'Download in-out.wav');

    const { succeeds, path } = workbench({ 'in.wav': wav.bytes() });
    succeeds('run fir --set outputWidth=16 -i in.wav -o out.wav');
    expect(output.equals(readFileSync(path('out.wav')))).toBe(true);
  });

  it('draws waveforms that scroll, zoom and give their values', async () => {
    const page = await open('?core=fir#coefficients=-3,5,7&coefficientScaling=none');
    await openTab(page, 'Simulate');
    await choose(page, 'Choose input files', 'in.txt', '1\n'.repeat(500));
    await page.getByRole('button', { name: 'Download in-out.txt' }).waitFor();
    const [clocks] = /\d+/.exec(await page.getByText(/^All 5\d\d clocks/).textContent());
    await page.getByRole('button', { name: 'First output' }).click();
    const value = page.getByLabel('Value of ast_source_data');
    await value.click();
    await value.getByText('-3', { exact: true }).waitFor();

    const waves = page.getByRole('group', { name: 'Waveforms' });
    const ruler = (cycle) => waves.getByText(cycle, { exact: true });
    expect(await ruler('500').count()).toBe(0);
    await waves.evaluate(
      (element, share) => (element.scrollLeft = element.scrollWidth * share),
      495 / clocks,
    );
    await ruler('500').waitFor();
    await page.getByRole('button', { name: 'Fit' }).click();
    await ruler('100').waitFor();
    expect(String(await downloaded(page, 'Download VCD'))).toContain('$scope module dut');
  });

  it('ends a long job when a parameter changes', async () => {
    const page = await open('?core=fir#clocksPerSample=1000000');
    await choose(page, 'Choose input files', 'in.txt', '1\n'.repeat(100_000));
    await seeFigure(page, 'taps', '37');
    const isComparing = async (worker) => (await worker.evaluate(() => self.name)) === 'compare';
    const started = page.waitForEvent('worker', isComparing);
    await openTab(page, 'Simulate');
    const ended = (await started).waitForEvent('close');
    await field(page, 'clocksPerSample').fill('1');
    await ended;
    await page.getByRole('button', { name: 'Download in-out.txt' }).waitFor();
  });

  it("shows what is wrong with a link or a file, and the user's text as text", async () => {
    const tag = '<img id=injected src=x>';
    const link = new URLSearchParams({ preset: tag, [tag]: '1', symmetry: tag, 'out.lang': tag });
    const page = await open(`?core=fir#${link}`);
    const alerts = page.getByRole('region', { name: 'Results' }).getByRole('alert');
    await alerts.nth(3).waitFor();
    expect(await alerts.allTextContents()).toEqual(
      [
        `"out.lang" is "${tag}"`,
        `no preset "${tag}"`,
        `no parameter "${tag}"`,
        `found "${tag}"`,
      ].map((text) => expect.stringContaining(text)),
    );
    expect(await page.locator('#injected').count()).toBe(0);

    await page.getByLabel('Preset').selectOption('');
    await choose(page, 'Choose input files', `${tag}.txt`, `1\n2\n${tag}\n`);
    await alerts.getByText(/<img id=injected src=x>\.txt.*line 3/).waitFor();
    await choose(page, 'Open a parameter file', `${tag}.json`, '{"inputWidth": }');
    await alerts.getByText(`${tag}.json`).waitFor();
    expect(await page.locator('#injected').count()).toBe(0);

    await page.goto(`${server.url}?core=${encodeURIComponent(tag)}`);
    expect(await page.getByRole('alert').textContent()).toBe(`There is no core "${tag}".`);
  });

  it('draws each kind of panel, and survives one that is wrong', async () => {
    const page = await open('');
    await page.addInitScript(() => {
      const title = '<b id=injected>';
      const picture = {
        label: 'After',
        width: 2,
        height: 1,
        rgba: Uint8Array.of(1, 2, 3, 255, 4, 5, 6, 255),
      };
      const result = [
        { kind: 'chart', chart: { title, series: [{ x: [1, 2], y: [3, 4], scatter: true }] } },
        { kind: 'chart', chart: { series: [{ x: [1, 2], y: [3] }] } },
        { kind: 'table', title, columns: [title], rows: [[title]] },
        { kind: 'pictures', title, pictures: [picture] },
      ];
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function (job) {
        const isStaged = job.name === 'preview' && job.request.choices.settings.size === 0;
        if (isStaged) this.onmessage({ data: { result, isFinal: true } });
        else postMessage.call(this, job);
      };
    });
    await page.goto(`${server.url}?core=fir`);
    await page.getByRole('alert').getByText('2 x values but 1 y values').waitFor();
    const pixels = (canvas) => [...canvas.getContext('2d').getImageData(0, 0, 2, 1).data];
    expect(await page.getByLabel('After').evaluate(pixels)).toEqual([1, 2, 3, 255, 4, 5, 6, 255]);
    expect(await page.locator('.chart circle').count()).toBe(2);
    expect(await page.getByRole('cell', { name: '<b id=injected>' }).count()).toBe(1);
    expect(await page.locator('#injected').count()).toBe(0);

    await field(page, 'inputWidth').fill('9');
    await page.getByText('Impulse response').last().waitFor();
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  it('fits a phone on every tab', async () => {
    const page = await open('?core=conv-encoder', { viewport: { width: 360, height: 700 } });
    const ready = {
      Overview: 'Distance spectrum',
      Ports: 'Direction',
      Simulate: 'Download VCD',
      Generate: 'Generated by',
    };
    for (const [tab, text] of Object.entries(ready)) {
      await openTab(page, tab);
      await page.getByRole('tabpanel', { name: tab }).getByText(text).waitFor();
      const overflow = (element) => element.scrollWidth - element.clientWidth;
      expect(await page.getByRole('region', { name: 'Results' }).evaluate(overflow), tab).toBe(0);
      expect(await page.locator('html').evaluate(overflow), tab).toBe(0);
    }
  });
});
