import { Refusal } from '@ip/common';
import type { Access, Load, Packet, Stray, VideoEvent, VideoPacket } from './events.js';
import { beatCount, newSamples, planeCount, planeLength, sampleValue } from './format.js';
import type { Samples, StreamFormat } from './format.js';
import { busOptions, needsTakes, type Links, type StreamLink } from './links.js';

function checkWhole(what: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new Refusal(`${what} is ${value}, but it must be a whole number from ${min} to ${max}`);
}

function linkAt<Link>(links: readonly Link[], what: string, port = 0): Link {
  const link = links[port];
  if (link === undefined) throw new Refusal(`the core has no ${what} ${port}`);
  return link;
}

function checkSamples(name: string, format: StreamFormat, plane: Samples): void {
  const { bits, guard } = format;
  const kind = newSamples(bits, 0);
  if (plane.BYTES_PER_ELEMENT !== kind.BYTES_PER_ELEMENT) {
    throw new Refusal(`${name}: planes of ${bits} bits must each be a ${kind.constructor.name}`);
  }
  if (bits === 8 * kind.BYTES_PER_ELEMENT && guard === undefined) return;
  for (let index = 0; index < plane.length; index++) {
    const sample = plane[index]!;
    if (sample >>> bits !== 0) throw new Refusal(`${name}: ${sample} does not fit ${bits} bits`);
    if (guard === undefined) continue;
    const value = sampleValue(format, sample);
    if (value >= guard.min && value <= guard.max) continue;
    const band = `the input guard band, ${guard.min} to ${guard.max}`;
    throw new Refusal(`${name}: sample ${index} of a plane is ${value}, outside ${band}`);
  }
}

function checkVideo(links: Links, { name, format }: StreamLink, packet: VideoPacket): void {
  const { planes, during } = packet;
  if (planes.length !== planeCount(format)) {
    throw new Refusal(`${name} takes ${planeCount(format)} planes, not ${planes.length}`);
  }
  const beats = beatCount(format, planes);
  if (planes.some(({ length }, index) => length !== planeLength(format, index, beats))) {
    const lengths = planes.map(({ length }) => length).join(', ');
    throw new Refusal(`${name}: planes of ${lengths} samples do not make whole beats`);
  }
  for (const plane of planes) checkSamples(name, format, plane);
  if (during === undefined) return;
  checkWhole(`${name}: during.after`, during.after, 1, beats - 1);
  for (const access of during.accesses) checkAccess(links, access);
}

function checkBeats(links: Links, packet: Packet | Stray): void {
  const link = linkAt(links.inputs, 'input', packet.port);
  const { name, format } = link;
  if (packet.kind === 'video') return checkVideo(links, link, packet);
  if (packet.kind === 'control') {
    checkWhole(`${name}: a control packet's width`, packet.width, 0, 0xffff);
    checkWhole(`${name}: a control packet's height`, packet.height, 0, 0xffff);
    return checkWhole(`${name}: a control packet's interlace`, packet.interlace, 0, 15);
  }
  if (packet.kind === 'other') checkWhole(`${name}: a packet's type`, packet.type, 1, 15);
  for (const symbol of packet.symbols) {
    checkWhole(`${name}: a symbol`, symbol, 0, 2 ** format.bits - 1);
  }
}

function checkAccess(links: Links, access: Access): void {
  const bus = linkAt(links.buses, 'register bus', access.port);
  const { addressWidth, dataWidth, byteEnable = false } = busOptions(bus);
  checkWhole(`${bus.name}: an address`, access.address, 0, 2 ** addressWidth - 1);
  if (access.kind === 'read') return;
  checkWhole(`${bus.name}: a word`, access.data, -(2 ** (dataWidth - 1)), 2 ** dataWidth - 1);
  if (access.byteEnable === undefined) return;
  if (!byteEnable) throw new Refusal(`${bus.name} has no byte enables`);
  checkWhole(`${bus.name}: byteEnable`, access.byteEnable, 0, 2 ** (dataWidth / 8) - 1);
}

function checkLoad({ memory, masters = [] }: Links, { address, bytes }: Load): void {
  if (memory?.capacity === undefined)
    throw new Refusal('the core reads no memory that it has not written');
  checkWhole(
    'the address of a load',
    address,
    memory.base,
    memory.base + memory.bytes - bytes.length,
  );
  const wordBytes = masters[0]!.dataWidth / 8;
  if (address % wordBytes === 0) return;
  throw new Refusal(`the address of a load is ${address}, which is not a multiple of ${wordBytes}`);
}

/** Makes a check that refuses what could not be put on a core's ports, for one run's events. */
export function eventChecker(links: Links): (event: VideoEvent) => void {
  const isOpen = links.inputs.map(() => false);
  return (event) => {
    switch (event.kind) {
      case 'take':
        if (!needsTakes(links))
          throw new Refusal('only a paced core, or one with no input, needs a take');
        return;
      case 'load':
        return checkLoad(links, event);
      case 'digest':
        return;
      case 'stop':
        return checkWhole('the beats before a stop', event.beats, 1, 2 ** 32 - 1);
      case 'read':
      case 'write':
        return checkAccess(links, event);
      default:
        checkBeats(links, event);
        if (event.kind !== 'stray') isOpen[event.port ?? 0] = event.isCut === true;
        else if (isOpen[event.port ?? 0]!) throw new Refusal('stray beats follow a cut packet');
    }
  };
}
