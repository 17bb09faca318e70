// What both cores' declarations take from the model.
import { range, Refusal } from '@ip/common';
import { Decoder8b10b, Encoder8b10b } from '@ip/line-coding';
import type { LinkShape, Packet, Packets } from '@ip/link';
import type { Unit } from './controls.js';
import { Deframer } from './deframer.js';
import { ackIdCount, firstByte, priorityOf, userLengths, wirePacket } from './packet.js';
import type { Format } from './packet.js';
import { ChannelDecoder, ChannelEncoder, lineWordOf, unitOfLineWord } from './parallel/line.js';
import { charactersOf, columnsOf, Destriper } from './serial/characters.js';
import { packetUnits } from './units.js';

export type PacketRules = Required<
  Pick<
    LinkShape,
    'ports' | 'priorities' | 'lengths' | 'resends' | 'admit' | 'format' | 'expected' | 'tidy'
  >
>;

function withOwnPriority(packet: Packet): Packet {
  const priority = priorityOf(packet.data);
  return priority === (packet.priority ?? 0) ? packet : { ...packet, priority };
}

/** The part of a `LinkShape` that is about packets. */
export function packetRules(format: Format): PacketRules {
  return {
    ports: 1,
    priorities: 4,
    lengths: userLengths,
    resends: true,
    admit(packet) {
      const own = priorityOf(packet.data);
      const { priority = own } = packet;
      if (priority === own) return withOwnPriority(packet);
      throw new Refusal(`it is given priority ${priority}, but its second byte says ${own}`);
    },
    format(packet) {
      const data = packet.data.slice();
      data[1] = ((packet.priority ?? 0) << 6) | (data[1]! & 0x3f);
      return { ...packet, data };
    },
    expected(packet) {
      if (packet.error === true) return undefined;
      return { ...packet, data: wirePacket(format, packet.data) };
    },
    tidy(arrived) {
      const data = arrived.data.slice();
      data[0] = firstByte(format, data[0] ?? 0, 0);
      return withOwnPriority({ ...arrived, data });
    },
  };
}

/** An encoder into a decoder. */
type Line = (unit: Unit) => Unit[];

function serialLine(lanes: number): Line {
  const coders = range(lanes).map(() => [new Encoder8b10b(), new Decoder8b10b()] as const);
  const destriper = new Destriper();
  const carry = (character: number, lane: number): number => {
    const [encoder, decoder] = coders[lane]!;
    return decoder.decode(encoder.encode(character)).character;
  };
  return (unit) => {
    const columns = unit.kind === 'idle' ? [] : columnsOf(charactersOf(unit), lanes > 1);
    return columns.flatMap((column) => destriper.push(column.map(carry)));
  };
}

function parallelLine(): Line {
  const [encoder, decoder] = [new ChannelEncoder(), new ChannelDecoder(4)];
  return (unit) => decoder.push(encoder.push([lineWordOf(unit)])).map(unitOfLineWord);
}

/** Carries packets over a clean line. One that its writer aborts is stomped, and does not arrive. */
export function linkModel(
  format: Format,
  { lanes = 1 }: { lanes?: number } = {},
): { push(packets: Packets): Packets } {
  const line = format === 'serial' ? serialLine(lanes) : parallelLine();
  const deframer = new Deframer(format);
  let ackId = 0;

  const carry = (packet: Packet): Packet[] => {
    const wire = wirePacket(format, packet.data, ackId);
    const end = packet.error === true ? 'stomp' : 'end';
    if (end === 'end') ackId = (ackId + 1) % ackIdCount(format);
    return packetUnits(format, wire, { end })
      .flatMap(line)
      .flatMap((unit) => deframer.push(unit))
      .flatMap((event) =>
        event.kind === 'packet' && event.ending === 'end' ? [{ ...packet, data: event.data }] : [],
      );
  };
  const { tidy } = packetRules(format);
  return { push: (packets) => packets.flatMap(carry).map(tidy) };
}
