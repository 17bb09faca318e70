// The receiver and the transmitter together.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { collect, memorySink, memorySource, Random, range } from '@ip/common';
import { previewOf } from '@ip/core';
import { driveLink, isFlawless, writePackets } from '@ip/link';
import { Simulator } from '@ip/sim';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { posphyL4 } from './index.js';

const drive = (values, trial) => driveLink(posphyL4.configure(values), trial);
const raised = ({ counts }) =>
  Object.keys(counts).filter((name) => name.startsWith('err_') && counts[name] > 0);

describe('a whole link', () => {
  it.each([
    [32, 'shared', 128, 'individual'],
    [64, 'individual', 32, 'shared'],
    [128, 'shared', 64, 'shared'],
    [64, 'individual', 128, 'individual'],
  ])(
    'to %i bits (%s) from %i (%s) loses nothing behind a stalled reader',
    (dataPathWidth, bufferMode, farDataPathWidth, farBufferMode) => {
      const values = { dataPathWidth, bufferMode, farDataPathWidth, farBufferMode, numPorts: 2 };
      const { headroomBytes } = posphyL4.configure(values).figures;
      const almostFull = 4096 - headroomBytes.value;
      const faults = { stalledReader: { at: 50, clocks: 4000, every: 6000 } };
      const report = drive(
        { ...values, almostFull },
        { stall: 0.05, faults, traffic: { packets: 900, lengths: [1, 70] } },
      );
      expect([isFlawless(report), raised(report)]).toEqual([true, []]);
      expect(report.latency.max).toBeGreaterThan(4000);
    },
  );

  it('overflows with no headroom, flags it, and recovers', () => {
    const values = { bufferSize: 512, almostFull: 504 };
    const report = drive(values, {
      faults: { stalledReader: { at: 50, clocks: 500 } },
      traffic: { packets: 100 },
    });
    expect([raised(report), report.packets.corrupted, report.flows[0].endsWell]).toEqual([
      ['err_ry_fifo_oflw0'],
      0,
      true,
    ]);
    expect(posphyL4.configure(values).figures.warnings.value).toContain('can overflow');
  });

  it('stalls the reader of a run with no headroom, but never into an overflow', async () => {
    const core = posphyL4.configure({ dataPathWidth: 32, bufferSize: 512, almostFull: 512 });
    const packets = range(8).map((first) => ({ port: 0, data: new Uint8Array(600).fill(first) }));
    expect((await collect(core.simulate([packets], { stall: 0.5 }))).flat()).toEqual(packets);

    const { design, periods } = core.harness({ stall: 0.5 });
    const sim = new Simulator(design, { periods });
    sim.reset();
    const enables = range(60).map(() => (sim.step(1), sim.peek('dut.a0_arxena')));
    expect(new Set(enables.slice(20))).toEqual(new Set([0n, 1n]));
  });

  it('keeps the bus full', () => {
    const { throughput } = drive(
      { dataPathWidth: 128 },
      { traffic: { packets: 1000, lengths: [64, 64] } },
    );
    expect(throughput.shareOfWire).toBeGreaterThan((0.99 * 32) / 34);
  });

  it('gets over bit errors, skew, an offset and a pulled cable', () => {
    const values = {
      numPorts: 4,
      dpa: true,
      ignoreDpaLockAfterTraining: false,
      dip4Marking: 'pessimistic',
    };
    const faults = {
      bitErrorRate: 2e-5,
      skew: 4,
      clockOffsetPpm: 300,
      pull: { at: 3000, clocks: 200 },
    };
    const { packets, flows, counts } = drive(values, { faults });
    expect(packets).toMatchObject({ sent: 1000, corrupted: 0, duplicated: 0, outOfOrder: 0 });
    expect(packets.flagged).toBeGreaterThan(10);
    expect([counts['losses of sync'], flows.every(({ endsWell }) => endsWell)]).toEqual([1, true]);
  });

  it('refuses the faults that it cannot have', () => {
    expect(() => drive({}, { faults: { skew: 1 } })).toThrow(
      'skew does not apply: only a receiver with dpa',
    );
    expect(() => drive({ dataPathWidth: 32 }, { faults: { clockOffsetPpm: 1 } })).toThrow(
      "wholly on the transmitter's clock",
    );
  });

  it('previews both channels', async () => {
    const [{ rows }] = (await previewOf(posphyL4.configure()).next()).value;
    const texts = rows.map(([, wire, text]) => `${wire}: ${text}`);
    expect(texts).toEqual(expect.arrayContaining(['data: SOP port 0', 'status: port 0 starving']));
  });
});

function udpOverIp(random, length) {
  const bytes = Buffer.from(range(28 + length).map(() => random.int(0, 255)));
  const checksum = (parts) => {
    const all = Buffer.concat([...parts, Buffer.of(0)]);
    const sum = range(all.length >> 1).reduce(
      (total, word) => total + all.readUInt16BE(2 * word),
      0,
    );
    return 0xffff - (sum % 0xffff);
  };
  bytes.write('450000000000000040110000', 'hex');
  bytes.writeUInt16BE(bytes.length, 2);
  bytes.writeUInt16BE(checksum([bytes.subarray(0, 20)]), 10);
  bytes.write('0009000900000000', 20, 'hex');
  bytes.writeUInt16BE(8 + length, 24);
  bytes.writeUInt16BE(checksum([Buffer.of(0, 17), bytes.subarray(24, 26), bytes.subarray(12)]), 26);
  return Uint8Array.from(bytes);
}

it.skipIf(lacks('tshark'))('carries a capture whose checksums tshark finds good', async () => {
  const random = new Random(1);
  const capture = { nanoseconds: 0n, linkType: 101, cutBytes: 0 };
  const packets = range(60).map((length) => ({
    port: length % 3,
    data: udpOverIp(random, length),
    capture,
  }));
  const [input, output] = [memorySink('in.pcapng'), memorySink('out.pcapng')];
  await writePackets(input, [packets]);

  const core = posphyL4.configure({ numPorts: 3, dataPathWidth: 32 });
  const job = await posphyL4.declaration.files.open([memorySource(input.name, input.bytes())]);
  await job.write(
    core.config,
    output,
    await collect(core.simulate(job.read(core.config), { stall: 0.3 })),
    () => {},
  );
  expect(output.bytes()).toEqual(input.bytes());

  const path = join(scratchFolder(), output.name);
  writeFileSync(path, output.bytes());
  const checks = ['ip', 'udp'].flatMap((layer) => [
    '-o',
    `${layer}.check_checksum:TRUE`,
    '-e',
    `${layer}.checksum.status`,
  ]);
  expect(
    runTool('tshark', ['-r', path, '-T', 'fields', '-e', 'frame.interface_id', ...checks]),
  ).toBe(packets.map(({ port }) => `${port}\t1\t1\n`).join(''));
});
