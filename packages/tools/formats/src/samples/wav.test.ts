import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { intArrayOf, memorySink, Random, range, toAsync } from '@ip/common';
import { lacks, python, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { choppySource, readAll, samples, written } from '../files.testing.js';
import { writeSamples } from '../index.js';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
function chunk(id, body, length = body.length) {
  const head = Buffer.from(`${id}....`);
  head.writeUInt32LE(length, 4);
  return Buffer.concat([head, body, Buffer.alloc(body.length % 2)]);
}
const wav = (...chunks) => chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]));
const mono16 = chunk('fmt ', hex('0100 0100 401f0000 803e0000 0200 1000'));
const data = chunk('data', hex('1000 e0ff'));

it('steps over odd chunks before and after the data', async () => {
  const odd = chunk('LIST', Buffer.from('abc'));
  expect(await samples('a.wav', wav(odd, mono16, odd, data, odd))).toMatchObject({
    channels: 1,
    width: 16,
    sampleRate: 8000,
    numbers: [16, -32],
  });
});

it('gives only the valid bits of an extensible file', async () => {
  const guid = '0100 0000 0000 1000 800000aa00389b71';
  const fmt = chunk(
    'fmt ',
    hex(`feff 0100 401f0000 803e0000 0200 1000 1600 0c00 04000000 ${guid}`),
  );
  expect(await samples('a.wav', wav(fmt, data))).toMatchObject({ width: 12, numbers: [1, -2] });
  await expect(samples('a.wav', wav(fmt, chunk('data', hex('0100'))))).rejects.toThrow(
    'more than the 12 valid bits',
  );
});

it('refuses a file cut anywhere, or longer than its header says', async () => {
  const whole = wav(mono16, data);
  for (const length of range(whole.length)) {
    const cut = whole.subarray(0, length);
    await expect(samples('a.wav', cut)).rejects.toThrow(/cut short|not a WAV/);
    await expect(readAll(choppySource('a.wav', cut, 1))).rejects.toThrow(/cut short|not a WAV/);
  }
  const overrun = wav(mono16, chunk('data', Buffer.alloc(40, 1), 4));
  await expect(samples('a.wav', overrun)).rejects.toThrow('goes on past the length');
});

it('reads back what it wrote to a pipe', async () => {
  const sink = memorySink('a.wav');
  const layout = { channels: 1, format: { width: 20, signed: true } };
  const blocks = toAsync([{ channels: 1, data: Int32Array.of(-70000, 3, 5) }]);
  await writeSamples({ ...sink, patch: undefined }, layout, blocks);
  expect((await samples('a.wav', sink.bytes())).numbers).toEqual([-70000, 3, 5]);
});

describe.skipIf(lacks('sox', 'ffmpeg', 'python:scipy'))('against other programs', () => {
  const run = (command, file, input?) => {
    const [program, ...args] = command.split(' ').map((word) => (word === 'FILE' ? file : word));
    return execFileSync(program, args, { input, stdio: 'pipe' });
  };
  const draw = (width, count) => {
    const random = new Random(width);
    return range(count).map(() => Number(random.value({ width, signed: true })));
  };
  const fullScale = (values, width) =>
    Buffer.from(Int32Array.from(values, (value) => value << (32 - width)).buffer);
  const sox = (channels) => `sox -D -t s32 -r 8000 -c ${channels} -`;
  const ffmpeg = (channels) => `ffmpeg -v error -f s32le -ar 8000 -ac ${channels} -i -`;

  it.each([
    [8, 1, sox, '-b 8 FILE'],
    [8, 1, sox, '-b 8 -t wav -'],
    [8, 2, sox, '-b 8 -t wav -'],
    [16, 2, sox, '-b 16 -B FILE'],
    [16, 11, sox, '-b 16 FILE'],
    [24, 1, sox, '-b 24 FILE'],
    [24, 1, sox, '-b 24 -t wav -'],
    [24, 3, sox, '-b 24 -B FILE'],
    [32, 3, sox, '-b 32 -t wav -'],
    [8, 1, ffmpeg, '-c:a pcm_u8 -f wav -'],
    [16, 2, ffmpeg, '-metadata title=ab -write_bext 1 -write_peak on FILE'],
    [24, 1, ffmpeg, '-c:a pcm_s24le -f wav -'],
    [24, 6, ffmpeg, '-c:a pcm_s24le -f wav -'],
    [32, 2, ffmpeg, '-c:a pcm_s32le -rf64 always FILE'],
    [16, 1, ffmpeg, '-rf64 always -f wav -'],
  ])('reads %i bits in %i channels, case %#', async (width, channels, tool, options) => {
    const file = join(scratchFolder(), 'a.wav');
    const numbers = draw(width, 101 * channels);
    const piped = run(`${tool(channels)} ${options}`, file, fullScale(numbers, width));
    const bytes = options.endsWith('FILE') ? readFileSync(file) : piped;
    const expected = { width, channels, sampleRate: 8000, numbers };
    expect(await samples('a.wav', bytes)).toMatchObject(expected);
    expect(await readAll(choppySource('a.wav', bytes, 3))).toMatchObject(expected);
  });

  it.each([
    ['-e float', /floating-point .* "ffmpeg -i/],
    ['-e u-law', /compressed .* "ffmpeg -i/],
  ])('refuses %s', async (options, message) => {
    const bytes = run(`${sox(1)} ${options} -t wav -`, '', Buffer.alloc(40));
    await expect(samples('a.wav', bytes)).rejects.toThrow(message);
  });

  it.each([
    [9, 16, 2],
    [17, 24, 1],
    [32, 32, 5],
  ])('writes %i bits as %i in %i channels', async (width, stored, channels) => {
    const file = join(scratchFolder(), 'a.wav');
    const format = { width, signed: true };
    const values = draw(width, 33 * channels);
    const layout = { channels, format, sampleRate: 11025 };
    writeFileSync(file, await written(file, layout, [intArrayOf(format, values)]));
    expect(run('sox FILE -t s32 -', file)).toEqual(fullScale(values, stored));
    expect(run('ffmpeg -v error -i FILE -f s32le -', file)).toEqual(fullScale(values, stored));
    const script = `
import wave, scipy.io.wavfile
rate, x = scipy.io.wavfile.read(given)
print(json.dumps([rate, x.ravel().tolist(), wave.open(given).getparams()[:4]]))`;
    const inScipy = values.map((value) => (stored === 24 ? value * 256 : value));
    expect(python(script, file)).toEqual([11025, inScipy, [channels, stored / 8, 11025, 33]]);
  });
});
