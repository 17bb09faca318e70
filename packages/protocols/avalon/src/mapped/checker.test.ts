import { simulateHarness } from '@ip/bench';
import { defineModule } from '@ip/hdl';
import { expect, it } from 'vitest';
import { scriptClocks, scripted } from '../designs.testing.js';
import { avalonMaster, watchAvalonMm } from '../index.js';

const bus = { addressWidth: 4, dataWidth: 32, byteEnable: true };

/** A master that does what its script says, right or wrong. */
const master = defineModule({
  name: 'master',
  ports: ({ options }) => ({ bus: avalonMaster({ ...bus, ...options }) }),
  rtl(m, { bus }, { script }) {
    const command = scripted(m, bus.command, script);
    bus.drive({ ...command, ...(bus.options.maxBurst === 1 && { burstCount: 1 }) });
  },
});

function run(options, script) {
  const connect = (h, { bus }) => {
    const reply = scripted(h.m, bus.reply, script);
    bus.drive({ ...reply, ...(!options.waitRequest && { waitRequest: false }) });
    watchAvalonMm(h, 'bus', bus);
  };
  const params = { options, script };
  return () => simulateHarness({ dut: master, params, quietClocks: scriptClocks, connect }, {});
}

const waits = { waitRequest: true };
const pipelined = { ...waits, readDataValid: true };
const bursts = { ...pipelined, burstCountWidth: 3 };
const responses = { ...pipelined, response: true, writeResponseValid: true };

const heldWrite = { write: '111', waitRequest: '110' };
const writeBurst = { write: '1011', burstCount: '3007', address: '4567' };
const readBurst = { read: '11', burstCount: '21', readDataValid: '01011' };
const readThenWrite = { read: '10', write: '01', readDataValid: '001', writeResponseValid: '0001' };
const steadyBurst = { write: '1011', burstCount: '3033', address: '4044' };
const marked = { write: '1111', waitRequest: '1', burstCount: '2201', beginBurstTransfer: '1001' };
const markerRule = 'beginbursttransfer does not mark';

it.each([
  ['read and write are both high', {}, { read: '10', write: '01' }, { write: '11' }],
  ['a waiting command was withdrawn', waits, heldWrite, { write: '110' }],
  ['a waiting command was withdrawn', { readWait: 2 }, { read: '111111' }, { read: '11111' }],
  [
    'a waiting command was withdrawn',
    { writeWait: 1 },
    { write: '11', read: '001' },
    { write: '1' },
  ],
  ['a waiting command changed', waits, heldWrite, { address: '001' }],
  ['a waiting command changed', waits, heldWrite, { byteEnable: '011' }],
  ['a waiting command changed', waits, heldWrite, { write: '110', read: '001' }],
  ['a waiting command changed', { ...waits, lock: true }, heldWrite, { lock: '1' }],
  [
    'the data of a waiting write changed',
    waits,
    { read: '11', waitRequest: '1', writeData: '12' },
    { read: '', write: '11' },
  ],
  [
    'the address is not that of a whole word',
    { addressUnits: 'symbols' },
    { read: '10', address: '45' },
    { read: '11' },
  ],
  ['burstcount is 0', bursts, writeBurst, { burstCount: '0' }],
  ['burstcount is above 4', bursts, { write: '1111', burstCount: '4' }, { burstCount: '5' }],
  ['a read came inside a write burst', bursts, writeBurst, { read: '01' }],
  ['a write burst was never finished', bursts, writeBurst, { write: '101' }],
  [
    'the address or burstcount changed',
    { ...bursts, constantBurst: true },
    steadyBurst,
    { address: '4045' },
  ],
  [
    'the address or burstcount changed',
    { ...bursts, constantBurst: true },
    steadyBurst,
    { burstCount: '3023' },
  ],
  [markerRule, { ...bursts, beginBurstTransfer: true }, marked, { beginBurstTransfer: '1101' }],
  [markerRule, { ...bursts, beginBurstTransfer: true }, marked, { beginBurstTransfer: '1000' }],
  ['readdatavalid is high with no read pending', bursts, readBurst, { readDataValid: '01111' }],
  [
    'readdatavalid is high with no read pending',
    pipelined,
    { read: '1', readDataValid: '01' },
    { readDataValid: '1' },
  ],
  ['a command was never answered', bursts, readBurst, { readDataValid: '0101' }],
  ['a command was never answered', responses, readThenWrite, { writeResponseValid: '' }],
  [
    'the slave took more than 1 pending reads',
    { ...pipelined, maxPendingReads: 1 },
    { read: '11', readDataValid: '011' },
    { readDataValid: '0011' },
  ],
  [
    'the slave took more than 1 pending writes',
    { ...responses, maxPendingWrites: 1 },
    { write: '11', writeResponseValid: '011' },
    { writeResponseValid: '0011' },
  ],
  [
    'a write response came with no write pending',
    { ...responses, ...bursts },
    { ...writeBurst, writeResponseValid: '00001' },
    { writeResponseValid: '01' },
  ],
  [
    'read data and a write response came together',
    responses,
    readThenWrite,
    { writeResponseValid: '001' },
  ],
  ['a reply came out of order', responses, readThenWrite, { readDataValid: '00001' }],
  [
    'the response is the reserved 1',
    responses,
    { ...readThenWrite, response: '1123' },
    { response: '0001' },
  ],
  [
    'the response is the reserved 1',
    { readLatency: 2, response: true },
    { read: '1', response: '1101' },
    { response: '001' },
  ],
])('trips on "%s", and only with the fault', (message, options, script, fault) => {
  expect(run(options, script)).not.toThrow();
  expect(run(options, { ...script, ...fault })).toThrow(`bus: ${message}`);
});
