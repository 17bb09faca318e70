import { avalonMaster, avalonSource, interleaveRows, packetRows } from '@ip/avalon';
import { handshakeIn, handshakeOut } from '@ip/blocks';
import { Refusal } from '@ip/common';
import { checkLint, checkTestbench, checkTiming } from '@ip/conformance';
import { verify } from '@ip/core';
import { bool, input, output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { crossing, madeUp, operator, pixels, registers, relay } from './cores.testing.js';
import { checkAxi, withAxi } from './index.js';

const namesOf = (core) => core.ports.map(({ name }) => name).join(' ');
const cleared = { main: { clock: 'clock', reset: { name: 'aclr', async: true } } };

describe('an operator of fixed latency', () => {
  it.each([
    { latency: 0, domains: {} },
    { latency: 1, domains: { main: { clock: 'clk' } } },
    { latency: 2, domains: cleared, hasEnable: true },
    { latency: 3, domains: cleared, isPure: true },
    { latency: 14, domains: { main: { clock: 'clock' } }, hasEnable: true },
  ])('of $latency loses nothing, and keeps its rate', async (options) => {
    const wrapped = await checkAxi(operator(options));
    expect(wrapped.timing.throughput).toEqual({ beats: 1, clocks: 1 });
    checkTiming(wrapped, 1);
  });

  it('sees zeros between beats, unless it has no state', () => {
    const seen = [false, true].map((isPure) => {
      const simulator = new Simulator(
        withAxi(operator({ latency: 1, domains: cleared, isPure })).design(),
      );
      simulator.reset();
      simulator.poke('s_axis_tvalid', 0n);
      simulator.poke('s_axis_tdata', 5n);
      return simulator.peek('core.dataa');
    });
    expect(seen).toEqual([0n, 5n]);
  });

  it('has only AXI ports', () => {
    expect(namesOf(withAxi(operator({ latency: 2, domains: cleared, hasEnable: true })))).toBe(
      'aclk aresetn s_axis_tvalid s_axis_tready s_axis_tdata ' +
        'm_axis_tvalid m_axis_tready m_axis_tdata m_axis_tuser',
    );
  });

  it.skipIf(lacks('iverilog'))('with no reset passes its testbench in Icarus', () =>
    checkTestbench(withAxi(operator({ latency: 3, domains: { main: { clock: 'clk' } } }))),
  );
});

describe('Avalon-ST', () => {
  it.each([0, 1])('at ready latency %i keeps packets, empty and pins', async (readyLatency) => {
    const wrapped = await checkAxi(relay({ ...pixels, readyLatency }));
    expect(namesOf(wrapped)).toMatch(/m_axis_tkeep m_axis_tid m_axis_tlast mode echo$/);
  });

  it('keeps interleaved packets apart', async () => {
    const link = { ...pixels, packetChannel: 'interleaved' };
    const packet = (channel) => ({ channel, symbols: [1, 2, 3, 4, 5, 6, 7] });
    const packets = [0, 1, 1, 0, 0, 1].map(packet);
    expect(
      await verify(withAxi(relay(link, () => interleaveRows(packetRows(link, packets), 1)))),
    ).toBe(18);
  });

  it('carries broken packets where the framing is loose', async () => {
    const link = { ...pixels, looseFraming: true };
    const rows = packetRows(link, [{ symbols: [1, 2, 3, 4, 5, 6] }]);
    const broken = () => [rows[1], rows[0], rows[0], rows[1], rows[1]];
    expect(await verify(withAxi(relay(link, broken)), { stall: 0.3 })).toBe(5);
  });

  it('has no tready where nothing can make an output wait', () => {
    const ports = () => ({ dout: avalonSource({ data: uint(8), ready: false }) });
    const wrapped = withAxi(madeUp({ ports }));
    expect(namesOf(wrapped)).toBe('aclk aresetn m_axis_tvalid m_axis_tdata');
    expect(wrapped.figures.m_axis_tready.value).toBe('absent');
  });
});

describe('Avalon-MM', () => {
  it.each([
    {},
    { readLatency: 3, byteEnable: true },
    { readWait: 2, writeWait: 1, addressUnits: 'symbols' },
    { waitRequest: true, readDataValid: true, response: true, writeResponseValid: true },
  ])('a slave with %j is served', async (timing) => {
    const wrapped = await checkAxi(registers(timing));
    expect(wrapped.ports).toContainEqual({ name: 's_axil_awaddr', direction: 'input', width: 4 });
  });

  it('a master stays as it is, and says so', () => {
    const wrapped = withAxi(registers({}));
    expect(namesOf(wrapped)).toContain('dma_burstcount');
    expect(wrapped.figures.dma_ports.doc).toBe('As they were: it is an Avalon-MM master');
  });

  it('a core with nothing else is refused by name', () => {
    const core = madeUp({
      ports: () => ({ dma: avalonMaster({ addressWidth: 4, dataWidth: 8 }) }),
    });
    expect(() => withAxi(core)).toThrow(
      new Refusal(
        'made-up has no stream or register bus to put on AXI; dma: it is an Avalon-MM master',
      ),
    );
  });
});

it('keeps each bundle on its own clock', async () => {
  const wrapped = withAxi(crossing);
  expect(await verify(wrapped, { stall: 0.4 })).toBe(200);
  const clockOf = (name) => wrapped.design().top.ports.find((port) => port.name === name).root;
  expect(['s_axis_tdata', 'm_axis_tdata', 's_axil_rdata', 'far_aresetn'].map(clockOf)).toEqual([
    'aclk',
    ...Array(3).fill('far_aclk'),
  ]);
});

it('shows up a core that understates its backlog', async () => {
  const late = (backlog) => {
    const [into, outOf] = [handshakeIn('a'), handshakeOut('b', { backlog })];
    return madeUp({
      latency: 12,
      ports: () => ({
        go: into('valid', input(bool)),
        gone: outOf('valid', output(bool)),
        tag: outOf('data', output(uint(1))),
      }),
      rtl(m, io) {
        io.gone.set(
          Array(12)
            .fill()
            .reduce((last, _, at) => m.delay(`d${at}`, last, { reset: false }), io.go),
        );
        io.tag.set(1);
      },
      stimulus: () => Array(300).fill({ tag: 1 }),
      compute: (rows) => rows,
      connect(h, dut, _, wrapper) {
        const rows = h.feed('input', { tag: uint(1) });
        dut.go.set(rows.valid);
        rows.ready.set(wrapper.send('a', rows.valid));
        h.capture('output', dut.gone, { tag: dut.tag });
      },
    });
  };
  await checkAxi(late(13));
  await expect(checkAxi(late(8))).rejects.toThrow('b: more beats came than its backlog allows');
});

it.skipIf(lacks('verilator'))('passes lint', async () => {
  for (const core of [operator({ latency: 0, domains: {} }), relay(), registers({})]) {
    await checkLint(withAxi(core));
  }
});
