import { createHash } from 'node:crypto';
import { Random, range } from '@ip/common';
import { Decoder8b10b, Encoder8b10b, K } from '@ip/line-coding';
import { hexOf, randomPackets } from '@ip/link';
import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import * as known from './answers.testing.js';
import { controlsOf, hasGoodCrc, linkModel, packetRules, packetUnits } from './index.js';
import { parallelSymbol, serialSymbol, symbolOf, wireLength, wirePacket } from './index.js';
import { ChannelDecoder, ChannelEncoder, lineWordOf, patternWords } from './parallel/line.js';
import { charactersOf, columnsOf, compensation, Destriper } from './serial/characters.js';
import { LaneAlignment, LaneSync } from './serial/lanes.js';
import { delimiterFor, symbolCrc } from './serial/symbols.js';

const doorbell = known.userBytesOf(known.packets[0]);
const hex = (bits, digits) => bits.toString(16).padStart(digits, '0');

describe('packets', () => {
  it.each(known.packets)('%s has its known CRCs and padding', (...answer) => {
    const [, , , early, last] = answer;
    const user = known.userBytesOf(answer);
    const wire = hexOf(user).slice(0, 160) + early + hexOf(user).slice(160) + last;
    expect(hexOf(wirePacket('serial', user))).toBe(wire);
    expect(hexOf(wirePacket('parallel', user))).toBe(hex(user[0] | 4, 2) + wire.slice(2));
    expect(wireLength(user.length)).toBe(wire.length / 2);
  });

  it('changes only the first byte with the ackID', () => {
    const rest = hexOf(wirePacket('serial', doorbell)).slice(2);
    expect(hexOf(wirePacket('serial', doorbell, 17))).toBe(`88${rest}`);
    expect(hexOf(wirePacket('parallel', doorbell, 5))).toBe(`54${rest}`);
  });

  it('has a CRC that covers every bit but the first six', () => {
    const passing = range(96).filter((bit) => {
      const wire = wirePacket('serial', doorbell);
      wire[bit >> 3] ^= 0x80 >> (bit & 7);
      return hasGoodCrc(wire);
    });
    expect(passing).toEqual(range(6));
  });

  it.skipIf(lacks('python:binascii'))("agrees with Python's CRC at every length", () => {
    const random = new Random(1);
    const users = range(134).map((index) => range(6 + 2 * index).map(() => random.int(0, 255)));
    const wires = python(
      `from binascii import crc_hqx
def close(data): return data + crc_hqx(data, 0xffff).to_bytes(2, 'big')
def wire(user):
    data = close(bytes([user[0] & 3] + user[1:80]))
    if user[80:]: data = close(data + bytes(user[80:]))
    return (data + bytes(len(data) % 4)).hex()
print(json.dumps([wire(user) for user in given]))`,
      users,
    );
    expect(users.map((user) => hexOf(wirePacket('serial', Uint8Array.from(user))))).toEqual(wires);
  });
});

describe('symbols', () => {
  it('has the known CRC-5 for every input', () => {
    // The CRC is affine, so each result follows from two that are already known.
    const all = new Uint8Array(2 ** 19);
    for (let bits = 0; bits < all.length; bits++) {
      const lowest = bits & -bits;
      all[bits] = bits === lowest ? symbolCrc(bits) : all[bits ^ lowest] ^ all[lowest] ^ all[0];
    }
    expect(createHash('sha256').update(all).digest('hex')).toBe(known.crc5Digest);
  });

  it.skipIf(lacks('python:crccheck'))("agrees with crccheck's CRC-5", () => {
    const random = new Random(1);
    const inputs = range(500).map(() => random.int(0, 2 ** 19 - 1));
    // A start of 4 has become 31 after the four zeros that fill the first byte.
    const script = `from crccheck.crc import Crc
print(json.dumps([Crc(5, 0x15, 4).process((2 * bits).to_bytes(3, 'big')).final() for bits in given]))`;
    expect(inputs.map(symbolCrc)).toEqual(python(script, inputs));
  });

  it.each(known.serialSymbols)('serial %j is %s %s', (fields, delimiter, text) => {
    const bits = serialSymbol(fields);
    expect(hex(bits, 6)).toBe(text);
    expect(delimiterFor(bits)).toBe(delimiter === 'K28.3' ? 'PD' : 'SC');
    expect(range(24).filter((bit) => controlsOf('serial', bits ^ (1 << bit)))).toEqual([]);

    const controls = controlsOf('serial', bits);
    if (controls[0].kind === 'reserved' || fields[2] === 0) return;
    expect(symbolOf('serial', ...controls).bits).toBe(bits);
  });

  it.each(known.parallelSymbols)('parallel %j is %s', (fields, text) => {
    const bits = parallelSymbol(fields);
    expect(hex(bits, 8)).toBe(text);
    expect(symbolOf('parallel', ...controlsOf('parallel', bits)).bits).toBe(bits);
    expect(range(32).filter((bit) => controlsOf('parallel', bits ^ (1 << bit)))).toEqual([]);
  });

  it.each([
    [{ kind: 'retry', ackId: 3 }, '23ff11', 'b0014ffe'],
    [{ kind: 'notAccepted', cause: 'ackId' }, '400f14', '804a7fb5'],
    [{ kind: 'notAccepted', cause: 'symbol' }, '401705', '80527fad'],
    [{ kind: 'notAccepted', cause: 'stopped' }, '401f19', '805a7fa5'],
    [{ kind: 'notAccepted', cause: 'crc' }, '402712', '80627f9d'],
    [{ kind: 'notAccepted', cause: 'character' }, '402f0e', '806a7f95'],
    [{ kind: 'response', ackId: 6, status: 'ok' }, 'c6870b', 'e0761f89'],
    [{ kind: 'response', ackId: 6, status: 'retryStopped' }, 'c62713', 'e0261fd9'],
    [{ kind: 'response', ackId: 6, status: 'errorStopped' }, 'c62f0f', 'e02e1fd1'],
    [{ kind: 'stomp' }, '80f906', '90046ffb'],
    [{ kind: 'restart' }, '80fb01', 'b0044ffb'],
    [{ kind: 'reset' }, '80fc65', 'b07d4f82'],
    [{ kind: 'inputStatus' }, '80fc87', 'c07d3f82'],
    [{ kind: 'multicast' }, '80fd08', 'd07c2f83'],
  ])('encodes %j in both formats', (control, serial, parallel) => {
    expect(hex(symbolOf('serial', control).bits, 6)).toBe(serial);
    expect(hex(symbolOf('parallel', control).bits, 8)).toBe(parallel);
  });
});

describe('the serial line', () => {
  const units = packetUnits('serial', wirePacket('serial', doorbell), { end: null });
  units.splice(2, 0, symbolOf('serial', { kind: 'accepted', ackId: 5 }));
  units.push(symbolOf('serial', { kind: 'status', ackId: 6 }, { kind: 'end' }));

  it.each([1, 4])('has the known code groups on %i lanes', (lanes) => {
    const idle = (character) => Array(lanes).fill(character);
    const columns = units.flatMap((unit) => columnsOf(charactersOf(unit), lanes === 4));
    const all = [...compensation.map(idle), ...columns, idle(K.k28_5)];
    const groups = known.serialStreams[lanes].map((text) =>
      text.split(' ').map((group) => parseInt([...group].reverse().join(''), 2)),
    );
    const encoders = range(lanes).map(() => new Encoder8b10b());
    expect(encoders.map((coder, lane) => all.map((column) => coder.encode(column[lane])))).toEqual(
      groups,
    );

    const [decoders, destriper] = [range(lanes).map(() => new Decoder8b10b()), new Destriper()];
    const decoded = range(all.length).flatMap((time) =>
      destriper.push(decoders.map((coder, lane) => coder.decode(groups[lane][time]).character)),
    );
    expect(decoded.slice(4, -1)).toMatchObject(units);
  });

  it.each(known.laneSync)('after %s, lane sync is %s', (input, isSynced) => {
    const sync = new LaneSync();
    for (const [count, name] of input.split(' ').map((run) => run.split(':'))) {
      range(Number(count)).forEach(() => sync.push({ 'K28.5': K.k28_5, valid: 0x4a }[name]));
    }
    expect(sync.isSynced).toBe(isSynced);
  });

  it.each(known.laneAlignment)('after %s, alignment is %s', (columns, isAligned) => {
    const alignment = new LaneAlignment();
    for (const column of columns) {
      alignment.push([K.k27_7, K.k27_7, column === 'A' ? K.k27_7 : K.k28_5, K.k27_7]);
    }
    expect(alignment.isAligned).toBe(isAligned);
  });
});

describe('the parallel line', () => {
  it('has the known words and frame levels', () => {
    const units = [
      { kind: 'idle' },
      ...packetUnits('parallel', wirePacket('parallel', doorbell, 0), { end: null }),
      ...packetUnits('parallel', wirePacket('parallel', doorbell, 1)),
      { kind: 'idle' },
    ];
    units.splice(3, 0, symbolOf('parallel', { kind: 'accepted', ackId: 5 }));
    const encoder = new ChannelEncoder();
    const clocks = units.map((unit) => encoder.push([lineWordOf(unit)]));
    const decoder = new ChannelDecoder(4);
    const words = clocks.flatMap((channels) => decoder.push(channels));
    expect({
      words: words.map(({ bits }) => hex(bits, 8)),
      frameToggles: words.map(({ toggles }) => Number(toggles)),
      frameLevelFromZero: clocks.map((channels) => channels[8] / 15),
    }).toEqual(known.parallelStream);
  });

  it('puts the top bit of the first byte on top of D0, and f0 on every pin in training', () => {
    const first = new ChannelEncoder().push([{ bits: 0x80000001, toggles: false }]);
    expect(first).toEqual([8, 0, 0, 0, 0, 0, 0, 1, 0]);
    const pattern = patternWords.map((bits) => ({ bits, toggles: true }));
    expect(new ChannelEncoder().push(pattern)).toEqual(Array(9).fill(0xf0));
  });
});

describe('the model of a link', () => {
  it.each([
    ['serial', 1],
    ['serial', 4],
    ['parallel', 1],
  ])('carries all but aborted packets: %s, %i', (format, lanes) => {
    const rules = packetRules(format);
    const shape = { ...rules, sources: [{}] };
    const traffic = { packets: 134, lengths: [6, 272], aborts: 0.1 };
    const sent = [...randomPackets(shape, traffic, new Random(1))];
    const good = sent.filter(({ error }) => !error);
    expect(new Set(sent.map(({ data }) => data[1] >> 6)).size).toBe(4);
    expect(linkModel(format, { lanes }).push(sent)).toEqual(good.map(rules.expected));
  });

  it('takes the priority from the bytes, and refuses another', () => {
    const { admit } = packetRules('serial');
    const data = Uint8Array.of(0, 0x85, 0, 0, 0, 0);
    expect(admit({ port: 0, data }).priority).toBe(2);
    expect(() => admit({ port: 0, priority: 1, data })).toThrow(
      'it is given priority 1, but its second byte says 2',
    );
  });
});
