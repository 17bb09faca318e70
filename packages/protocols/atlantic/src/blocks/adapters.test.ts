import { avalonSink, avalonSource, checkAvalonSt } from '@ip/avalon';
import { Random } from '@ip/common';
import { defineModule, elaborate, uint } from '@ip/hdl';
import { describe, expect, it } from 'vitest';
import { carry, randomPackets } from '../designs.testing.js';
import * as atlantic from '../index.js';

const { atlanticMasterSink, atlanticMasterSource, atlanticSlaveSink, atlanticSlaveSource } =
  atlantic;
const { atlanticFifo, avalonOptionsFor, connectAtlantic, packetRows } = atlantic;

const link = { width: 32, addressWidth: 2, parity: 'odd' };
const sent = randomPackets(new Random(1), 150, 30, { ports: 4 });
const design = (ports, rtl) => defineModule({ name: 'joint', ports: () => ports, rtl });

function expectToCarry(dut) {
  const rows = packetRows(link, sent);
  expect(carry(dut, undefined, rows, { stall: 0.5 }).packets).toEqual(sent);
  expect(carry(dut, undefined, rows).clocks).toBeLessThan(rows.dat.length + 185);
}

it.each([
  ['a write to a read', atlanticSlaveSink(link), atlanticSlaveSource(link)],
  ['a read to a write', atlanticMasterSink(link), atlanticMasterSource(link)],
  [
    'writes that run on after dav falls',
    atlanticSlaveSink({ ...link, remoteBurst: 20 }),
    atlanticMasterSource({ ...link, remoteBurst: 12 }),
  ],
  [
    'a write to whole packets',
    atlanticSlaveSink(link),
    atlanticMasterSource({ ...link, flow: 'packet', startDelay: 3 }),
  ],
  [
    'a read to whole packets',
    atlanticMasterSink(link),
    atlanticMasterSource({ ...link, flow: 'packet' }),
  ],
])('joins %s through a stream, at full rate', (_, din, dout) => {
  expectToCarry(
    design({ din, dout }, (m, io) =>
      atlantic.fromStream(m, 'dout', io.dout, atlantic.toStream(m, 'din', io.din)),
    ),
  );
});

it('pumps from one slave to another', () => {
  const ports = { din: atlanticMasterSink(link), dout: atlanticMasterSource(link) };
  expectToCarry(design(ports, (m, io) => atlantic.pump(m, 'pump', io.din, io.dout)));
});

describe('Avalon-ST', () => {
  const through = (avalon) => {
    const there = design({ din: atlanticMasterSink(link), dout: avalonSource(avalon) }, (m, io) =>
      atlantic.toAvalonSt(m, 'there', io.din, io.dout),
    );
    const back = design({ din: avalonSink(avalon), dout: atlanticSlaveSource(link) }, (m, io) =>
      atlantic.fromAvalonSt(m, 'back', io.din, io.dout),
    );
    return design({ din: atlanticMasterSink(link), dout: atlanticSlaveSource(link) }, (m, io) => {
      const [first, second] = [m.instance('there', there), m.instance('back', back)];
      connectAtlantic(io.din, first.din);
      // Moving error to the first beat shows that the way back holds it.
      const { beat, valid } = first.dout;
      const error = beat.error.or(beat.sop.and(beat.channel.eq(3)).bits);
      second.din.drive({ valid, beat: beat.with({ error }) });
      first.dout.ready.set(second.din.ready);
      checkAvalonSt(m, 'between', first.dout);
      connectAtlantic(second.dout, io.dout);
    });
  };

  it.each([0, 1])('carries packets there and back at ready latency %i', (readyLatency) => {
    const dut = through({ ...avalonOptionsFor(link), readyLatency });
    const { packets } = carry(dut, undefined, packetRows(link, sent, new Random(2)), {
      stall: 0.4,
    });
    expect(packets).toEqual(sent.map((it) => ({ ...it, error: it.error || it.port === 3 })));
  });

  it('is refused with other symbols', () => {
    for (const change of [{ firstSymbol: 'low' }, { data: uint(64) }]) {
      const dut = through({ ...avalonOptionsFor(link), ...change });
      expect(() => elaborate(dut)).toThrow('there needs an Avalon-ST link of');
    }
  });
});

describe('connecting', () => {
  const slave = { role: 'slave', threshold: 8, burst: 6 };
  const master = { role: 'master' };
  const chain = (output, input, port = 'din') =>
    design({ din: atlanticSlaveSink(link), dout: atlanticSlaveSource(link) }, (m, io) => {
      const first = m.instance('first', atlanticFifo, { link, depth: 16, input: slave, output });
      const second = m.instance('second', atlanticFifo, { link, depth: 16, input, output: slave });
      connectAtlantic(io.din, first.din);
      connectAtlantic(first.dout, second[port]);
      connectAtlantic(second.dout, io.dout);
    });

  it('joins a master to a slave, either way round', () => {
    expectToCarry(chain({ ...master, remoteBurst: 16 }, slave));
    expectToCarry(chain(slave, master));
  });

  it.each([
    ['both ends are masters', master, master],
    ['both ends are slaves', slave, slave],
    ['both ends are sources', master, slave, 'dout'],
    ["the source's width is 64 and the sink's 32", { ...master, width: 64 }, slave],
    [
      'may send 20 bytes after dav falls, but the slave has room for 16',
      { ...master, remoteBurst: 20 },
      slave,
    ],
  ])('refuses when %s', (message, ...sides) => {
    expect(() => elaborate(chain(...sides))).toThrow(message);
  });

  it('names pins by a prefix', () => {
    const dut = design({ rx: atlanticSlaveSink({ width: 8, prefix: 'th' }) }, (_, io) =>
      io.rx.dav.set(true),
    );
    const names = elaborate(dut).top.ports.filter(({ kind }) => kind === 'data');
    expect(names.map(({ name }) => name).join(' ')).toBe('thdat thsop theop therr thena thdav');
  });
});
