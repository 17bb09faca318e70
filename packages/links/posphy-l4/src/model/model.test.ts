import { Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { configOf } from '../config.testing.js';
import { dip4Answers, markedStream, receivedStreams, statusFrames } from './answers.testing.js';
import { syncHistories, textOfBurst, wordsOfText } from './answers.testing.js';
import * as model from './index.js';

const bytes = (hex) => Uint8Array.from(Buffer.from(hex, 'hex'));
const bits = (text) => text.split(' ').map((word) => parseInt(word, 2));

function decode(words, marking?) {
  const seen = { flags: new Set(), patterns: 0, bursts: [] };
  const decoder = new model.BusDecoder(
    {
      burst: (burst) => seen.bursts.push(burst),
      fault: (fault) => seen.flags.add(fault),
      pattern: () => seen.patterns++,
    },
    marking,
  );
  words.forEach((word) => decoder.push(word));
  return { ...seen, flags: [...seen.flags].sort() };
}

function encode(play, alignment?) {
  const words = [];
  play(new model.BusEncoder((word) => words.push(word), alignment));
  return words;
}

describe('the bus', () => {
  it('gives the known DIP-4 of each run of words', () => {
    for (const words of dip4Answers.map(wordsOfText)) {
      const parity = [...words.slice(0, -1), words.at(-1) | 0xf].reduce(model.addToDip4, 0);
      expect(parity).toBe(words.at(-1) & 0xf);
    }
  });

  it.each(receivedStreams)('decodes: $name', ({ wire, flags, patterns, bursts }) => {
    const seen = decode(wordsOfText(wire));
    expect({ ...seen, bursts: seen.bursts.map(textOfBurst) }).toEqual({ flags, patterns, bursts });
  });

  it.each(Object.entries(markedStream.bursts))('marks bad parity: %s', (marking, bursts) => {
    const seen = decode(wordsOfText(markedStream.wire), marking);
    expect(seen.bursts.map(textOfBurst)).toEqual(bursts);
    expect(seen.flags).toEqual(['err_rd_dip4']);
  });

  it('encodes the legal streams word for word', () => {
    const legal = receivedStreams.filter(({ flags }) => flags.every((f) => f.endsWith('abort')));
    expect(legal).toHaveLength(6);
    for (const { wire, patterns } of legal) {
      const words = wordsOfText(wire);
      const again = encode((encoder) => {
        encoder.idle();
        decode(words).bursts.forEach((burst, index) => {
          if (index === 1 && patterns > 0) encoder.train(patterns);
          encoder.burst(burst);
        });
        encoder.idle(2);
      });
      expect(again).toEqual(words);
    }
  });

  it.each([
    [2, [8, 10, 22, 34, 34]],
    [4, [8, 12, 24, 36, 36]],
    [8, [8, 16, 24, 40, 40]],
  ])('pads packets to a multiple of %i words', (alignment, expected) => {
    const distances = [14, 15, 40, 64, 65].map((size) => {
      const [burst] = model.burstsOf({ port: 0, data: new Uint8Array(size) });
      const words = encode((bus) => [burst, burst].forEach((b) => bus.burst(b)), alignment);
      const isSop = (word) => model.isControl(word) && model.readControl(word).kind === 'start';
      return words.findLastIndex(isSop) - words.findIndex(isSop);
    });
    expect(distances).toEqual(expected);
  });

  it('drops bursts outside a packet, and ends a packet at a second start', () => {
    const joiner = new model.BurstJoiner();
    const packets = ['-E', 'S-', 'S-', 'SE', 'S-', '-E'].flatMap((marks, index) => {
      const [sop, eop] = [marks[0] === 'S', marks[1] === 'E'];
      return joiner.push({ port: 1, sop, eop, err: false, data: Uint8Array.of(index) }) ?? [];
    });
    expect(packets).toEqual([
      { port: 1, data: bytes('01'), error: true },
      { port: 1, data: bytes('0405') },
    ]);
  });

  it('carries packets of every length, and pads an odd one that is aborted', () => {
    const c = configOf({ direction: 'tx', numPorts: 256, burstLimit: 64, maxT: 100 });
    const random = new Random(1);
    const packets = [...range(200), 4999].map((size) => ({
      port: random.int(0, 255),
      data: Uint8Array.from(range(size + 1), () => random.int(0, 255)),
    }));
    const link = model.linkModel(c, c);
    expect(link.push(packets)).toEqual(packets);
    expect(link.push([{ port: 255, data: bytes('07'), error: true }])).toEqual([
      { port: 255, data: bytes('0700'), error: true },
    ]);
  });

  it('makes test packets that tell their own size', () => {
    const hex = (packet) => Buffer.from(model.testPacketBytes(packet)).toString('hex');
    expect(hex({ port: 0, size: 2, number: 1 })).toBe('0401');
    expect(hex({ port: 3, size: 8, number: 1 })).toBe('1002010007060504');
    expect(hex({ port: 1, size: 31, number: 250 })).toBe(
      '3efbfafdfcfffe010003020504070609080b0a0d0c0f0e1110131215141716',
    );
    expect(hex({ port: 2, size: 32, number: 2, error: true })).toBe(
      '8100200001060704050a0b08090e0f0c0d12131011161714151a1b18191e1f1c',
    );
  });
});

describe('the status channel', () => {
  it.each(statusFrames)('frames %j x %i', (ports, multiplier, statuses, selected, frame) => {
    const calendar = { ports, multiplier };
    const statusOf = (port) => bits(statuses)[port];
    expect(model.statusFrame(calendar, statusOf, selected ?? undefined)).toEqual(bits(frame));

    const other = { ports: [9], multiplier: 7 };
    const both = selected === 0 ? [calendar, other] : [other, calendar];
    const decoder = new model.StatusDecoder(selected === null ? [calendar] : both, {
      good: 2,
      bad: 1,
    });
    const events = bits(`11 11 ${frame} ${frame}`).map((word) => decoder.push(word));
    const slots = events.filter(({ kind }) => kind === 'slot');
    expect(slots.map(({ port, status }) => [port, status])).toEqual(
      range(2 * multiplier).flatMap(() => ports.map((port) => [port, statusOf(port)])),
    );
    expect(decoder.isInSync).toBe(true);
  });

  it.each(syncHistories)('keeps sync by $good good and $bad bad frames', (history) => {
    const decoder = new model.StatusDecoder([{ ports: [0], multiplier: 1 }], history);
    const frames = { g: '11 01 01', b: '11 01 10', F: '11 11 11 11' };
    const syncs = history.input.split(' ').map((token) => {
      bits(frames[token]).forEach((word) => decoder.push(word));
      return Number(decoder.isInSync);
    });
    expect(syncs.join(' ')).toBe(history.expected);
  });
});

describe('the trace', () => {
  it('names bus words and their faults', () => {
    const trace = model.wordTrace();
    const words = wordsOfText('c000F c9053 d1234 d5678 d9A00 c600B c000E d0000 c000F c0FFF');
    expect(words.flatMap((word) => trace(model.isControl(word), word & 0xffff))).toEqual([
      ...['idle', 'SOP port 5', 'data', 'data', 'data', 'odd EOP, idle', 'idle (bad DIP-4)'],
      ...['data (outside a burst)', 'idle', 'training'],
    ]);
  });

  it('names status words', () => {
    const trace = model.statusTrace(configOf({ direction: 'tx' }));
    expect(bits('11 01 01 11 10 00').flatMap(trace)).toEqual([
      ...['no frame', 'port 0 hungry', 'DIP-2'],
      ...['framing', 'port 0 satisfied', 'bad DIP-2'],
    ]);
  });
});
