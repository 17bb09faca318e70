import { range } from '@ip/common';
import { characterName, groupOf, parseCharacter } from '@ip/line-coding';
import { describe, expect, it } from 'vitest';
import { nesting, packets } from './answers.testing.js';
import { codes, laneEncoder, LineDecoder, RowEncoder } from './index.js';
import { counting, End, hex, inLoopback, Scripted } from './rig.testing.js';

const textOf = (rows) => rows.map((row) => row.map(characterName).join(' ')).join(' | ');
const rowsOf = (text) => text.split(' | ').map((row) => row.split(' ').map(parseCharacter));
const both = { priorityPort: true, priorityChannels: 16, regularChannels: 256 };

function decoded(format, rows) {
  const [decoder, encode] = [new LineDecoder(format), laneEncoder(format.lanes)];
  return rows.flatMap((row) => decoder.push(encode(row)));
}

describe('the codec', () => {
  it('writes and reads the known packets', () => {
    for (const [lanes, port, channel, sequence, crc, error, payload, text] of packets) {
      const packet = {
        port,
        channel,
        sequence,
        error,
        data: Uint8Array.from(Buffer.from(payload, 'hex')),
      };
      const crcs = { [port]: crc };
      expect(textOf(new RowEncoder(lanes, crcs).packet(packet))).toBe(text);
      expect(decoded({ lanes, crcs }, rowsOf(text)).slice(1)).toEqual([
        { kind: 'packet', ...packet },
      ]);
    }
  });

  it('writes the known sequences and messages', () => {
    const rows = new RowEncoder(1);
    expect(textOf(rows.training(3, 1))).toBe('K28.5 4a | 00 00 | 03 01 | e9 4a');
    expect(textOf(new RowEncoder(3).training(2, 1).slice(3))).toBe('2a 4a 3c 4a 06 4a');
    const messages = [rows.message('ack', 15), rows.message('nack', 3), rows.message('pause', 255)];
    expect(messages.map(textOf)).toEqual([
      'K27.7 01 | 0f ef',
      'K27.7 02 | 03 f4',
      'K27.7 03 | ff 1b',
    ]);
  });

  it('reads nested traffic from its bits', () => {
    const decoder = new LineDecoder({ lanes: 1, crcs: { regular: 16, priority: 16 } });
    const events = nesting
      .match(/\d+ \d+/g)
      .flatMap((pair) => decoder.push([groupOf(pair.replace(' ', ''))]));
    expect(events.map(({ kind, data }) => (data ? hex(data) : kind)).join(' ')).toBe(
      'start start compensation compensation a0a1a2 ack idle feedcabb1e',
    );
  });

  it.each([
    ['01 02', 'data outside a packet'],
    ['K29.7 K28.2', 'an end outside a regular packet'],
    ['K28.2 00 | K28.2 00', 'a regular packet has no end'],
    ['K28.2 00 | 01 K23.7 | 02 03', 'data after padding'],
    ['K28.4 00 | 01 02 | 03 04 | K29.7 K28.4', "a priority packet's CRC fails"],
    ['K27.7 01 | 0f ee', 'a bad message'],
    ['K28.5 4a | 00 00 | 03 01 | e8 4a', 'a bad training sequence'],
    ['K28.1 00', 'no row starts with K28.1 00'],
  ])('finds the fault in %s', (text, reason) => {
    const events = decoded({ lanes: 1, crcs: { priority: 16 } }, rowsOf(text));
    expect(events.find(({ kind }) => kind === 'error').reason).toBe(reason);
  });
});

describe.each([
  [1, 0, 32],
  [1, 16, 16],
  [2, 32, 16],
  [3, 32, 0],
  [16, 16, 32],
])('%i lanes with CRCs of %i and %i bits', (lanes, regularCrc, priorityCrc) => {
  it('exchange every length with the model, and waste no row', () => {
    const end = new Scripted({
      ...both,
      lanes,
      regularCrc,
      priorityCrc,
      maxPriorityBytes: 6 * lanes,
    });
    const lengths = range(6 * lanes).map((n) => n + 1);
    for (const [port, pin, crc, channel] of [
      ['regular', '', regularCrc, 200],
      ['priority', 'h', priorityCrc, 9],
    ]) {
      end.events.length = 0;
      for (const n of lengths) end.write(`t${pin}`, counting(n), { adr: channel, err: n === 3 });
      for (const n of lengths) end.send(port, counting(n), { channel, error: n === 3 });
      end.idle(40);

      const expected = lengths.map((n) => `${channel}:${hex(counting(n))}${n === 3 ? '!' : ''}`);
      const sent = end.sent('packet');
      expect(sent.map((p) => `${p.channel}:${hex(p.data)}${p.error ? '!' : ''}`)).toEqual(expected);
      expect(end.packets(`r${pin}`)).toBe(expected.join(' '));
      const rows = lengths.reduce((sum, n) => sum + 2 + Math.ceil((n + crc / 8) / (2 * lanes)), 0);
      expect(sent.at(-1).clock - end.sent('start')[0].clock + 1).toBe(rows);
      expect([end.sent('error'), end.dataErrors]).toEqual([[], 0]);
    }
  });
});

describe('the transmitter', () => {
  it.each([1, 4])('trains %i lanes with sequences that the model accepts', (lanes) => {
    const end = new End({ lanes });
    range(70).forEach(() => end.tick(0n));
    const sequences = end.sent('training');
    expect(sequences.length).toBeGreaterThan(8);
    expect(sequences.map(({ count, status }) => [count - sequences[0].count, status])).toEqual(
      sequences.map((_, n) => [n, 0]),
    );
    expect([end.peek('tdav'), end.peek('status_port')]).toEqual([0, 0]);
  });

  it('cuts through, and lets the writer pause', () => {
    const end = inLoopback({ regularCrc: 16 });
    const gaps = range(60).map(() => ({ isGap: true }));
    end.write('t', counting(20), { edit: (words) => words.toSpliced(8, 0, ...gaps) });
    end.loop(50);
    expect(end.packets('r')).toBe(`0:${hex(counting(12))}`);
    end.loop(60);
    expect(end.packets('r')).toBe(`0:${hex(counting(20))}`);
  });

  it('repairs what a writer gets wrong', () => {
    const end = inLoopback({});
    end.write('t', counting(4), { edit: (words) => words.slice(1) });
    end.write('t', counting(6), { edit: (words) => words.slice(0, 2) });
    end.write('t', counting(2, 0x10));
    end.loop(20);
    end.write('t', counting(2, 0x20));
    end.write('t', counting(12), {
      edit: (words) => words.map((w, n) => ({ ...w, isForced: n === 1 || n === 2 })),
    });
    end.loop(50);
    expect(end.packets('r')).toMatch(/^0:00010203! 0:1011 0:2021 0:0001\w{12,16}!$/);
  });

  it.each(['packet', 'streaming'])('puts a priority packet inside regular data: %s', (dataMode) => {
    const end = inLoopback({ priorityPort: true, dataMode });
    end.write('t', counting(200));
    end.loop(20);
    end.write('th', counting(31, 7));
    end.loop(180);
    const [regular, priority] = [end.words.r, end.words.rh];
    expect(regular.filter(({ clock }) => clock < priority[0].clock).length).toBeGreaterThan(12);
    expect(regular.at(-1).clock).toBeGreaterThan(priority.at(-1).clock);
    expect(end.packets('r').replace('0:', '')).toBe(hex(counting(200)));
    expect(end.packets('rh')).toBe(`0:${hex(counting(31, 7))}`);
  });

  it('streams a word on every clock', () => {
    const end = inLoopback({ dataMode: 'streaming' });
    end.write('t', counting(2000));
    end.loop(1050);
    expect([end.words.r.length, end.words.r.at(-1).clock - end.words.r[0].clock]).toEqual([
      1000, 999,
    ]);
  });

  it('discards a long priority packet, or else cuts it', () => {
    const results = [
      { maxPriorityBytes: 4 },
      { maxPriorityBytes: 3, checkPrioritySize: false },
    ].map((values) => {
      const end = inLoopback({ priorityPort: true, ...values });
      for (const length of [9, 4, 5, 1]) end.write('th', counting(length));
      end.loop(60);
      return [end.packets('rh'), end.oversize];
    });
    expect(results).toEqual([
      ['0:00010203 0:00', 2],
      ['0:000102 0:000102 0:000102 0:00', 0],
    ]);
  });

  it('lowers thdav after the first word into the last buffer', () => {
    const end = new Scripted({ priorityPort: true, flowControl: true });
    end.say('pause', 255);
    end.idle(20);
    range(3).forEach(() => end.write('th', counting(4)));
    expect(range(6).map(() => (end.idle(1), end.peek('thdav')))).toEqual([1, 1, 0, 0, 0, 0]);
  });
});

describe('the receiver', () => {
  it('holds its word while the reader waits', () => {
    const end = new Scripted({});
    end.reads.r = false;
    end.send('regular', counting(4));
    end.idle(20);
    const shown = () => ['rdav', 'rval', 'rdat'].map(end.peek);
    expect(shown().slice(0, 2)).toEqual([1, 0]);
    for (const reads of [true, false, false]) {
      end.reads.r = reads;
      end.idle(1);
      expect(shown()).toEqual([1, 1, 0x0001]);
    }
  });

  it('never delivers a packet with a flipped bit as good, even with no CRC', () => {
    const end = new Scripted({});
    for (const flip of range(100)) {
      end.words.r.length = 0;
      end.send('regular', counting(5, flip), {}, { [flip % 5]: 1 << Math.floor(flip / 5) });
      end.idle(2);
      end.send('regular', counting(2));
      end.idle(200);
      expect(end.packets('r')).toMatch(/^(0:\w+! )*0:0001$/);
    }
    expect(end.dataErrors).toBeGreaterThanOrEqual(100);
    expect(end.linkErrors).toBe(0);
  });

  it.each([16, 32])('marks a packet whose CRC-%i fails', (regularCrc) => {
    const end = new Scripted({ regularCrc });
    end.feed(end.rows.packet({ port: 'regular', data: counting(3) }).with(1, [0, 7]));
    end.idle(30);
    expect([end.packets('r'), end.dataErrors, end.isUp]).toEqual(['0:000702!', 1, true]);
  });

  it('drops stray data, and closes packets that have no end or grow too long', () => {
    const end = new Scripted({ priorityPort: true, maxPriorityBytes: 4 });
    end.feed([
      [1, 2],
      [codes.goodEnd, codes.regular],
      [codes.regular, 0],
      [3, 4],
      [5, 6],
    ]);
    end.send('regular', counting(1));
    end.send('priority', counting(5));
    end.idle(30);
    expect([end.packets('r'), end.packets('rh'), end.isUp]).toEqual([
      '0:03040506! 0:00',
      '0:00010203!',
      true,
    ]);
  });

  it('takes an overflow as a link error, and keeps what it has', () => {
    const end = new Scripted({});
    end.reads.r = false;
    end.send('regular', counting(4));
    end.send('regular', counting(60));
    end.idle(20);
    end.reads.r = true;
    end.idle(20);
    expect([end.packets('r'), end.linkErrors]).toEqual([`0:00010203 0:${hex(counting(28))}!`, 1]);
  });
});
