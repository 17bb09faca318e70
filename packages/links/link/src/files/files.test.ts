import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { collect, memorySink, memorySource, Random } from '@ip/common';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { bytesOfHex, hexOf, readPackets, writePackets } from '../index.js';
import { toy } from '../toy.testing.js';

async function read(name, content, chunkSize = undefined) {
  const { found } = await readPackets(memorySource(name, content, chunkSize));
  return (await collect(found)).map(({ packet }) => packet);
}

async function written(name, packets, options = {}) {
  const sink = memorySink(name);
  await writePackets(sink, [packets], options);
  return sink.bytes();
}

/** What `ipcore run` does, on the model. */
async function run(inputName, content, outputName) {
  const core = toy.configure();
  const job = await toy.declaration.files.open([memorySource(inputName, content)]);
  const [sink, notes] = [memorySink(outputName), []];
  await job.write(core.config, sink, core.run(job.read(core.config)), (note) => notes.push(note));
  return { bytes: sink.bytes(), notes };
}

const bytes = (...parts) => bytesOfHex(parts.join('').replaceAll(' ', ''));
const capture = (nanoseconds, linkType = 1, cutBytes = 0) => ({ nanoseconds, linkType, cutBytes });

const bigEndianPcap = bytes(
  'a1b2c3d4 0002 0004 00000000 00000000 0000ffff 00000065',
  '00000002 00000007 00000003 00000005 aabbcc',
);
// An interface that counts eighths of a second from second 100, a block of no interest, and a
// packet in each of the three kinds of block.
const bigEndianPcapng = bytes(
  '0a0d0d0a 0000001c 1a2b3c4d 0001 0000 ffffffffffffffff 0000001c',
  '00000001 0000002c 0009 0000 00000002 0009 0001 83000000 000e 0008 0000000000000064 00000000 0000002c',
  '00000bad 00000010 12345678 00000010',
  '00000006 00000024 00000000 00000000 0000000c 00000001 00000001 11000000 00000024',
  '00000003 00000014 00000003 22330000 00000014',
  '00000002 00000024 0000 0007 00000000 00000001 00000001 00000001 44000000 00000024',
);

describe('captures', () => {
  it('reads the other byte order, in chunks of any size', async () => {
    expect(await read('a.pcap', bigEndianPcap, 1)).toEqual([
      { port: 0, data: bytes('aabbcc'), capture: capture(2_000_007_000n, 101, 2) },
    ]);
    expect(await read('a.pcapng', bigEndianPcapng, 3)).toEqual([
      { port: 0, data: bytes('11'), capture: capture(101_500_000_000n, 9) },
      { port: 0, data: bytes('2233'), capture: capture(0n, 9, 1) },
      { port: 0, data: bytes('44'), capture: capture(100_125_000_000n, 9) },
    ]);
  });

  it('keeps everything in pcapng, also across sections', async () => {
    const packets = [
      { port: 2, data: bytes('01'), capture: capture(2n ** 62n + 1n) },
      { port: 0, priority: 3, reverse: true, data: bytes('0203'), capture: capture(1n, 101, 9) },
      { port: 300, error: true, data: bytes('040506'), capture: capture(0n) },
    ];
    const file = await written('a.pcapng', packets);
    expect(await read('-', Uint8Array.of(...file, ...file))).toEqual([...packets, ...packets]);
  });

  it('says what a pcap cannot hold', async () => {
    const { notes } = await run('a.jsonl', '{"port":1,"data":"00"}\n'.repeat(2), 'b.pcap');
    expect(notes).toEqual([expect.stringMatching(/Ethernet/), expect.stringMatching(/no ports/)]);
    const mixed = [1, 9].map((type) => ({
      port: 0,
      data: bytes('00'),
      capture: capture(0n, type),
    }));
    await expect(written('b.pcap', mixed)).rejects.toThrow('packet 2 has link type 9');
  });

  it('keeps the link type of a capture with no packets', async () => {
    const { bytes: file } = await run('a.pcap', bigEndianPcap.subarray(0, 24), 'b.pcap');
    expect(hexOf(file)).toBe('d4c3b2a10200040000000000000000000000040065000000');
  });

  it('refuses every cut inside a record, and never fails otherwise on damage', async () => {
    for (const [file, ends] of [
      [bigEndianPcap, [24]],
      [bigEndianPcapng, [28, 72, 88, 124, 144]],
    ]) {
      for (let length = 0; length < file.length; length++) {
        const reading = read('a.pcap', file.subarray(0, length));
        if (ends.includes(length)) await reading;
        else await expect(reading).rejects.toMatchObject({ name: 'Refusal' });
      }
      const random = new Random(1);
      for (let round = 0; round < 300; round++) {
        const damaged = file.with(random.int(0, file.length - 1), random.int(0, 255));
        await read('a.pcap', damaged).catch(({ name }) => expect(name).toBe('Refusal'));
      }
    }
  });

  it.each([
    [
      'a.pcap',
      bigEndianPcap.with(32, 0x7f),
      'a.pcap: packet 1 claims 2130706435 bytes; the limit is 262144',
    ],
    [
      'a.pcapng',
      bigEndianPcapng.subarray(0, 130),
      'the block at byte 124, after packet 1, is cut short',
    ],
    ['a.pcap', '{"data":"00"}', 'is neither pcap nor pcapng'],
    ['a.pcap.gz', bytes('1f8b0800'), 'is compressed'],
  ])('refuses a bad %s', (name, content, message) =>
    expect(read(name, content)).rejects.toThrow(message),
  );
});

describe.skipIf(lacks('tshark', 'text2pcap'))("Wireshark's tools", () => {
  const dump = '1700000000.123456789\n0 01 02 03\n1700000001.000000001\n0 ff\n';
  const fields = ['frame.time_epoch', 'frame.encap_type', 'frame.len', 'data.data'];
  const tshark = (path, more = []) =>
    runTool('tshark', [
      '-r',
      path,
      '-T',
      'fields',
      ...[...fields, ...more].flatMap((field) => ['-e', field]),
    ]);

  it.each([
    ['pcap', 'pcapng'],
    ['nsecpcap', 'pcap'],
    ['pcapng', 'pcap'],
  ])('see the same packets in their %s and in our %s of it', async (format, extension) => {
    const path = (
      (folder) => (name) =>
        join(folder, name)
    )(scratchFolder());
    writeFileSync(path('dump.txt'), dump);
    runTool('text2pcap', ['-F', format, '-l', '147', '-t', '%s.%f', path('dump.txt'), path('in')]);
    writeFileSync(
      path('out'),
      (await run('in', readFileSync(path('in')), `out.${extension}`)).bytes,
    );
    const theirs = tshark(path('in'));
    expect(theirs).toMatch(/^1700000000.123456\d+\t45\t3\t010203\n/);
    expect(tshark(path('out'))).toBe(theirs);
  });

  it('see ports as interfaces, and the error flag', async () => {
    const path = join(scratchFolder(), 'out.pcapng');
    const packets = [2, 0].map((port) => ({
      port,
      data: bytes('ab'),
      error: port > 0,
      capture: capture(0n, 147),
    }));
    writeFileSync(path, await written(path, packets));
    const more = ['frame.interface_id', 'frame.interface_name', 'frame.packet_flags_crc_error'];
    expect(tshark(path, more)).toMatch(/\tab\t2\tport 2\t(1|True)\n.*\tab\t0\tport 0\t?\n?$/);
  });
});

describe('JSON Lines', () => {
  it('writes what it reads', async () => {
    const text =
      '{"port":0,"data":"00ff"}\n{"port":3,"data":"a5","priority":2,"error":true,"reverse":true}\n';
    expect(new TextDecoder().decode(await written('-', await read('a.jsonl', text)))).toBe(text);
  });

  it('takes a file as people write it', async () => {
    const text =
      '\ufeff# two\r\n{ "data": "0x0A1b" },\r\n\r\n{"port":"0","data":"0a:1B","error":null}';
    expect(await read('a.txt', text)).toEqual(Array(2).fill({ port: 0, data: bytes('0a1b') }));
  });

  it.each([
    ['{"data":"abc"}', 'data has an odd number of digits'],
    ['{"data":"1 2"}', 'data has an odd number of digits'],
    ['{"data":"0g"}', 'data holds "g"'],
    ['{"data":12}', 'data is 12'],
    ['{"prot":1,"data":"00"}', 'a packet has no "prot"; did you mean port?'],
    ['{"port":1.5,"data":"00"}', 'port is 1.5'],
    ['{"port":1,"port":2,"data":"00"}', '"port" is given twice'],
    ['{', 'each line must be one object'],
    ['[{"data":"00"}]', 'each line must be one object'],
    ['{"data":"00"', 'expected close brace'],
    ['{"port":4,"data":"00"}', 'there is no port 4'],
    ['{"data":""}', 'it has 0 bytes'],
  ])('refuses %s by its line', (line, message) =>
    expect(run('a.jsonl', `{"data":"00"}\n\n${line}\n`, '-')).rejects.toThrow(
      `a.jsonl, line 3: ${message}`,
    ),
  );
});
