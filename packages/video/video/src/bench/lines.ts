import { ceilDiv, range } from '@ip/common';
import { symbolsOf, type Packet, type VideoResult } from '../events.js';
import { beatCount } from '../format.js';
import type { Links, StreamLink } from '../links.js';

const samplesInLine = 32;

function packetLines({ name, format }: StreamLink, packet: Packet, index: number): string[] {
  const place = `${name} packet ${index}`;
  if (packet.kind !== 'video') {
    const { type, symbols } = symbolsOf(packet, format.parallel);
    return [`${place}, type ${type}: [${symbols.join(' ')}]`];
  }
  const { planes, isCut = false } = packet;
  const samples = range(ceilDiv(planes[0]!.length, samplesInLine)).flatMap((line) => {
    const first = line * samplesInLine;
    return planes.map((plane, number) => {
      const values = plane.subarray(first, first + samplesInLine).join(' ');
      return `${place}, plane ${number} from ${first}: [${values}]`;
    });
  });
  return [
    `${place}, video of ${beatCount(format, planes)} beats${isCut ? ', cut' : ''}`,
    ...samples,
  ];
}

/** Results as text, link by link, since only the order within one is certain. */
export function videoLines(links: Links, results: readonly VideoResult[]): string[] {
  const on = (port: number): VideoResult[] => results.filter((each) => (each.port ?? 0) === port);
  return [
    ...links.outputs.flatMap((link, port) =>
      on(port)
        .filter((result) => result.kind !== 'reply')
        .flatMap((packet, index) => packetLines(link, packet, index)),
    ),
    ...links.buses.flatMap(({ name }, port) =>
      on(port)
        .filter((result) => result.kind === 'reply')
        .map(
          ({ data, interrupt }, index) =>
            `${name} read ${index}: ${data}${interrupt === true ? ', interrupting' : ''}`,
        ),
    ),
  ];
}
