import { simulateHarness } from '@ip/bench';
import { bool, defineModule, uint } from '@ip/hdl';
import { expect, it } from 'vitest';
import { scriptClocks, scripted } from '../designs.testing.js';
import { avalonSource, captureAvalonSt, checkAvalonSt } from '../index.js';

/** A source that does what its script says, right or wrong. */
const source = defineModule({
  name: 'source',
  ports: ({ options }) => ({ tx: avalonSource({ data: uint(4), ...options }) }),
  rtl(m, { tx }, { script }) {
    const { data, sop, eop, channel, error, empty } = tx.beat;
    const lines = { valid: tx.valid, data, sop, eop, channel, error, empty };
    const { valid, ...beat } = scripted(m, lines, script);
    tx.drive({ valid, beat });
  },
});

function run(options, script, rules = {}) {
  const connect = (h, { tx }) => {
    tx.ready.set(scripted(h.m, { ready: bool.zero }, { ready: '111111', ...script }).ready);
    checkAvalonSt(h.m, 'tx', tx, rules);
  };
  const params = { options, script };
  return () => simulateHarness({ dut: source, params, quietClocks: scriptClocks, connect }, {});
}

const packets = { packets: true, channelWidth: 2 };
const interleaved = { ...packets, packetChannel: 'interleaved' };
const twoPackets = { valid: '1111', sop: '1010', eop: '0101' };
const mixed = { valid: '1111', sop: '1100', eop: '0011', channel: '0303' };
const stalled = { valid: '111', ready: '001', data: '555' };

it.each([
  ['valid fell before the beat moved', {}, stalled, { valid: '110' }],
  ['the payload changed', {}, stalled, { data: '556' }],
  ['the payload changed', { errorWidth: 1 }, stalled, { error: '010' }],
  [
    'valid is high, but ready was low',
    { readyLatency: 1 },
    { ready: '1101', valid: '01101' },
    { valid: '0111' },
  ],
  [
    'the channel is above 2',
    { channelWidth: 2, maxChannel: 2 },
    { valid: '101', channel: '232' },
    { valid: '111' },
  ],
  ['a beat came outside a packet', packets, { ...twoPackets, channel: '0123' }, { sop: '1000' }],
  ['a packet started inside another', packets, twoPackets, { eop: '0001' }],
  ['a beat came outside a packet', interleaved, mixed, { channel: '0313' }],
  ['a packet started inside another', interleaved, mixed, { channel: '3303' }],
  [
    'the channel changed inside a packet',
    { ...packets, packetChannel: 'held' },
    { ...twoPackets, channel: '1122' },
    { channel: '1123' },
  ],
  [
    'empty leaves no symbol',
    { ...packets, symbolsPerBeat: 2, emptyWidth: 2 },
    { ...twoPackets, empty: '3130' },
    { empty: '3132' },
  ],
])('trips on "%s", and only with the fault', (message, options, script, fault) => {
  expect(run(options, script)).not.toThrow();
  expect(run(options, { ...script, ...fault })).toThrow(`tx: ${message}`);
});

it('lets broken packets by without the framing rules', () => {
  expect(run(packets, { valid: '1111', sop: '0110' }, { framing: false })).not.toThrow();
});

it('is part of the monitor, which captures empty symbols as zeros', () => {
  const options = { packets: true, symbolsPerBeat: 2, emptyWidth: 1 };
  const capture = (script) => {
    const connect = (h, { tx }) => captureAvalonSt(h, 'tx', tx);
    return simulateHarness(
      { dut: source, params: { options, script }, quietClocks: 9, connect },
      {},
    ).tx;
  };
  expect(capture({ valid: '11', sop: '10', eop: '01', empty: '11', data: 'ff' })).toEqual([
    { data: 0xfn, sop: 1n, eop: 0n, empty: 0n },
    { data: 0xcn, sop: 0n, eop: 1n, empty: 1n },
  ]);
  expect(() => capture({ valid: '1' })).toThrow('tx: a beat came outside a packet');
});
