import { Refusal, type ByteSink, type ByteSource } from '@ip/common';
import type { CoreFiles } from '@ip/core';
import { ByteReader, extensionOf, joined, refusalIn, shownName } from '@ip/formats';
import type { Packet } from '../packet.js';
import { admitted, type LinkShape } from '../shape.js';
import type { FileHead, Found, Note, PacketWriter } from './format.js';
import { JsonLinesWriter, readJsonLines } from './json-lines.js';
import { openPcap, pcapOrder, PcapWriter } from './pcap.js';
import { isPcapng, PcapngReader } from './pcapng-reader.js';
import { PcapngWriter } from './pcapng-writer.js';

const batchBytes = 1 << 16;
const captureExtensions = ['.pcap', '.cap', '.pcapng'];

/** A file of packets that is open for reading. */
export interface PacketFile {
  readonly head: FileHead;
  readonly found: AsyncIterable<Found>;
}

/** The first bytes of a source, and the whole of it again. */
async function peeked(source: ByteSource): Promise<{ start: Uint8Array; whole: ByteSource }> {
  const reader = new ByteReader(source);
  const start = await reader.take(4);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      for (let piece = start; piece.length > 0; piece = await reader.some(Infinity)) yield piece;
    } finally {
      await reader.close();
    }
  }
  return { start, whole: { name: source.name, size: source.size, chunks: chunks() } };
}

/** Opens a pcap, a pcapng or JSON Lines, by its contents. */
export async function readPackets(source: ByteSource): Promise<PacketFile> {
  const { start, whole } = await peeked(source);
  const order = pcapOrder(start);
  if (order !== undefined) return openPcap(new ByteReader(whole), order.isLittle);
  if (isPcapng(start)) return { head: {}, found: new PcapngReader(new ByteReader(whole)).found() };

  if (start[0] === 0x1f && start[1] === 0x8b) {
    throw refusalIn(source.name, 'is compressed; unpack it with gunzip');
  }
  if (captureExtensions.includes(extensionOf(source.name))) {
    const reason = start.length === 0 ? 'is empty' : 'is neither pcap nor pcapng';
    throw refusalIn(source.name, `${reason}; \`editcap -F pcapng\` converts other captures`);
  }
  return { head: {}, found: readJsonLines(whole) };
}

function writerFor(name: string, like: FileHead, note: Note): PacketWriter {
  const extension = extensionOf(name);
  if (name === '-' || ['.jsonl', '.ndjson'].includes(extension)) return new JsonLinesWriter();
  if (extension === '.pcapng') return new PcapngWriter(like, note);
  if (captureExtensions.includes(extension)) return new PcapWriter(name, like, note);
  throw new Refusal(
    `cannot write packets to ${name}; its name must end in .pcap, .pcapng or .jsonl`,
  );
}

type Batches = Iterable<readonly Packet[]> | AsyncIterable<readonly Packet[]>;

/** Writes the format that the sink's name asks for; `like` is the head of the input. */
export async function writePackets(
  sink: ByteSink,
  batches: Batches,
  { like = {}, note }: { like?: FileHead; note?: Note } = {},
): Promise<void> {
  const noted = new Set<string>();
  const writer = writerFor(sink.name, like, (message) => {
    if (!noted.has(message)) note?.(message);
    noted.add(message);
  });
  for await (const packets of batches) {
    if (packets.length > 0) await sink.write(joined(packets.flatMap((each) => writer.write(each))));
  }
  await sink.write(joined(writer.end()));
}

async function* batchesOf(
  name: string,
  { found }: PacketFile,
  shape: LinkShape,
): AsyncGenerator<Packet[]> {
  let batch: Packet[] = [];
  let bytes = 0;
  for await (const { packet, place } of found) {
    batch.push(admitted(shape, packet, () => `${shownName(name)}, ${place}`));
    if ((bytes += packet.data.length + 16) < batchBytes) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  yield batch;
}

export function packetFiles<Config>(
  shapeOf: (config: Config) => LinkShape,
): CoreFiles<Config, readonly Packet[], readonly Packet[]> {
  return {
    doc: '.pcap, .pcapng, or .jsonl with {"port":0,"data":"hex"} a packet; the output is what arrived',
    async open(sources) {
      const [source] = sources;
      if (source === undefined || sources.length > 1) {
        throw new Refusal(`a link takes one input, not ${sources.length}; mergecap joins captures`);
      }
      const file = await readPackets(source);
      return {
        implied: {},
        read: (config) => batchesOf(source.name, file, shapeOf(config)),
        write: (_, sink, output, note) => writePackets(sink, output, { like: file.head, note }),
      };
    },
  };
}
