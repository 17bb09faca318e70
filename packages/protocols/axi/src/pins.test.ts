// Known answers on the AXI pins themselves, with none of the bridges that share the wrapper's layout.
import { simulateHarness } from '@ip/bench';
import { fir } from '@ip/fir';
import { firSerial } from '@ip/fir-serial';
import { uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { videoClipper } from '@ip/video-clipper';
import { viterbi } from '@ip/viterbi';
import { describe, expect, it } from 'vitest';
import { operator, registers, relay } from './cores.testing.js';
import { axiBeat, driveAxiLite, driveAxiStream, monitorAxiStream, withAxi } from './index.js';

function feedStream(h, name, port) {
  const type = axiBeat(port.options);
  const rows = h.feed(
    name,
    Object.fromEntries(type.entries.map(([key, { width }]) => [key, uint(Math.max(width, 1))])),
  );
  const beatOf = (row) =>
    type.entries.map(([key, field]) => [key, row[key].truncate(field.width).as(field)]);
  driveAxiStream(
    h,
    name,
    port,
    rows.map((row) => type.of(Object.fromEntries(beatOf(row)))),
  );
}

function tieOff(port) {
  port?.drive({ valid: false, beat: axiBeat(port.options).zero });
}

function run(core, connect, feeds) {
  const dut = withAxi(core).module();
  return simulateHarness({ dut, params: undefined, quietClocks: 400, stall: 0.3, connect }, feeds)
    .output;
}

function streamed(core, input, keys = ['data'], pins = {}) {
  const connect = (h, dut) => {
    feedStream(h, 'input', dut.s_axis);
    const row = Object.fromEntries(keys.map((key) => [key, dut.m_axis.beat[key]]));
    h.capture('output', monitorAxiStream(h, 'm_axis', dut.m_axis), row);
    for (const [name, value] of Object.entries(pins)) dut[name].set(value);
  };
  return run(core, connect, { input }).map((row) => keys.map((key) => Number(row[key])));
}

describe('on AXI4-Stream', () => {
  it('video keeps its packets: a header beat, and tlast at the end of a frame', () => {
    const core = videoClipper.configure({ left: 1, right: 0, top: 0, bottom: 0 });
    const packet = (...beats) => beats.map((data, at) => [data, Number(at === beats.length - 1)]);
    // A nibble in each byte, the first lowest: four of the width, four of the height, interlacing.
    const control = (width) => packet(15, 0, width, 0x020200);
    const input = [...control(3), ...packet(0, 1, 2, 3, 4, 5, 0xabcdef)].map(([data, last]) => ({
      data,
      last,
      user: 0,
    }));
    expect(streamed(core, input, ['data', 'last'])).toEqual([
      ...control(2),
      ...packet(0, 2, 3, 5, 0xabcdef),
    ]);
    expect(withAxi(core).figures.s_axis_tuser).toEqual({
      value: 'flip_sop [0]',
      doc: expect.stringContaining('Tie flip_sop low'),
    });
  });

  it('operands start on bytes, results have their sign, and flags are in tuser', () => {
    const core = operator({ latency: 2, domains: { main: 'inherited' } });
    const input = [{ data: 0x05_0123 }, { data: 0xe5_f003 }, { data: 0x07_0007 }];
    expect(streamed(core, input, ['data', 'user'])).toEqual([
      [0x011e, 0],
      [0xfffe, 0],
      [0, 1],
    ]);
  });

  it('each wire of a filter has bytes of its own', () => {
    const core = fir.configure({
      coefficients: [1, 2],
      coefficientScaling: 'none',
      coefficientWidth: 3,
      inputWidth: 4,
      channels: 2,
    });
    expect(core.figures).not.toHaveProperty('m_axis_tdata');
    expect(withAxi(core).figures.m_axis_tdata.value).toBe(
      'ast_source_data.0 [7:0] signed, ast_source_data.1 [15:8] signed',
    );
    expect(streamed(core, [{ data: 0x0f_03 }, { data: 0 }])).toEqual([[0xff_03], [0xfe_06]]);
  });

  it('the first symbol is lowest, and tkeep stands for empty', () => {
    const core = relay();
    const seen = [];
    const simulator = new Simulator(withAxi(core).design());
    simulator.reset();
    const pins = { tvalid: 1n, tdata: 0x0003_0002_0001n, tkeep: 0b001111n, tlast: 1n, tid: 0n };
    for (const [pin, value] of Object.entries(pins)) simulator.poke(`s_axis_${pin}`, value);
    simulator.poke('m_axis_tready', 1n);
    for (let clock = 0; clock < 8; clock++) simulator.tick();
    for (const pin of ['data', 'empty', 'startofpacket'])
      seen.push(simulator.peek(`core.din_${pin}`));
    expect(seen).toEqual([(1n << 20n) | (2n << 10n) | 3n, 1n, 1n]);
    expect(Object.keys(pins).map((pin) => simulator.peek(`m_axis_${pin}`))).toEqual(
      Object.values(pins),
    );
  });

  it.each([false, true])(
    'a decoder needs only tlast to frame, with packedPorts %s',
    (packedPorts) => {
      const core = viterbi.configure({
        constraintLength: 3,
        polynomials: [7, 5],
        softBits: 3,
        traceback: 15,
        packedPorts,
      });
      const [, tbLength] = /tb_length \[\d+:(\d+)\]/.exec(withAxi(core).figures.s_axis_tuser.value);
      // 1011 and its tail encode to these; the first polynomial's symbol is in the upper byte.
      const steps = ['11', '10', '00', '01', '01', '11'];
      const soft = (bit) => (bit === '1' ? 0xfc : 0x03);
      const packet = steps.map(([first, second], at) => ({
        data: (soft(first) << 8) | soft(second),
        user: 15 << Number(tbLength),
        last: at === 5,
      }));
      const decoded = [1, 0, 1, 1, 0, 0].map((bit, at) => [bit, Number(at === 5)]);
      expect(streamed(core, [...packet, ...packet], ['data', 'last'])).toEqual([
        ...decoded,
        ...decoded,
      ]);
    },
  );

  it('a load may have gaps and spare words, and holds up the samples', () => {
    const connect = (h, dut) => {
      feedStream(h, 'taps', dut.s_axis_reload);
      const hasBegun = h.m.reg('has_begun', uint(1), { reset: 0 });
      h.m.when(dut.s_axis_reload.fire, () => hasBegun.next(1));
      const rows = h.feed('input', { data: uint(8) });
      const beat = { ...{ keep: 0, id: 0, dest: 0, user: 0, last: true }, data: rows.payload.data };
      dut.s_axis.drive({ valid: rows.valid.and(hasBegun.any()), beat });
      rows.ready.set(dut.s_axis.fire);
      h.capture('output', monitorAxiStream(h, 'm_axis', dut.m_axis), {
        data: dut.m_axis.beat.data,
      });
    };
    const core = firSerial.configure({ taps: 4, symmetry: 'none' });
    const taps = [1, 2, 3, 4, 9, 9].map((data, at) => ({ data, last: at === 5 }));
    const input = [1, 0, 0, 0].map((data) => ({ data }));
    expect(run(core, connect, { taps, input }).map(({ data }) => data)).toEqual([1n, 2n, 3n, 4n]);
  });
});

describe('on AXI4-Lite', () => {
  const write = (address, data, strobes = 15) => ({ isWrite: 1, address, data, strobes });
  const read = (address) => ({ address });

  function accessed(core, input, domain = 'main') {
    const connect = (outer, dut) => {
      const h = outer.in(domain);
      const { addressWidth } = dut.s_axil.options;
      const rows = h.feed('input', {
        isWrite: uint(1),
        address: uint(addressWidth),
        data: uint(32),
        strobes: uint(4),
      });
      const { isWrite, address, data, strobes } = rows.payload;
      const access = { valid: rows.valid, isWrite: isWrite.any(), address, data, strobes };
      const outcome = driveAxiLite(h, 's_axil', dut.s_axil, access);
      rows.ready.set(outcome.done);
      h.capture('output', outcome.done, { response: outcome.response, data: outcome.data });
      tieOff(dut.s_axis);
      dut.m_axis?.accept(true);
      for (const pin of ['waitrequest', 'readdatavalid', 'readdata'])
        dut[`dma_${pin}`]?.set(dut[`dma_${pin}`].type.zero);
    };
    const names = ['okay', '', 'slave error', 'decode error'];
    return run(core, connect, { input }).map(({ response, data }, at) =>
      response === 0n && input[at].isWrite !== 1 ? Number(data) : names[response],
    );
  }

  it('strobes are byte enables', () => {
    const input = [write(4, 0x1234), write(4, 0xabcd, 0b0010), read(4), read(0)];
    expect(accessed(registers({ byteEnable: true }), input)).toEqual(['okay', 'okay', 0xab34, 0]);
  });

  it('without them, part of a word is refused, and no part of it is no write', () => {
    const input = [
      write(8, 0x1234, 0b0011),
      write(8, 0xabcd, 0b0010),
      write(8, 0, 0b1100),
      read(8),
    ];
    expect(accessed(registers({}), input)).toEqual(['okay', 'slave error', 'okay', 0x1234]);
  });

  it('taps are four bytes apart and signed, as the register map says', () => {
    const options = { coefficients: [3, -5, 7], coefficientScaling: 'none', baseAddress: 2 };
    const core = fir.configure({ ...options, coefficientAccess: 'readWrite' });
    const input = [read(8), read(12), write(16, 0xffff_fffe), read(16), read(0)];
    expect(accessed(core, input, 'bus')).toEqual([
      3,
      0xffff_fffb,
      'okay',
      0xffff_fffe,
      'decode error',
    ]);
    const { declaration, config } = withAxi(core);
    expect(declaration.registerMaps(config)).toMatchObject([{ dataWidth: 32 }]);

    const only = (coefficientAccess) => fir.configure({ ...options, coefficientAccess });
    expect(accessed(only('read'), [write(8, 1), read(8)], 'bus')).toEqual(['slave error', 3]);
    expect(accessed(only('write'), [write(8, 1), read(8)], 'bus')).toEqual(['okay', 'slave error']);
  });
});
