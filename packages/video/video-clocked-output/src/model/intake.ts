import { range } from '@ip/common';
import { beatCount, isF1, isInterlaced, PacketQueue, packetTypes, symbolsOf } from '@ip/video';
import type { Field, OtherPacket, Packet, RegisterFile, Write } from '@ip/video';
import { modeBank, modeNumbers, type Mode } from '../mode.js';
import type { ClockedOutputConfig } from '../params.js';
import type { Header, Item, Samples } from './backlog.js';

/** Turns packets into what the FIFO holds, and chooses each field's mode. */
export class Intake {
  private readonly queue: PacketQueue;
  private chosen: number | undefined;
  /** A packet with no end, whose last beat waits for the next packet. */
  private cut: Samples | undefined;

  constructor(
    private readonly config: ClockedOutputConfig,
    private readonly registers: RegisterFile,
    private readonly items: Item[],
  ) {
    this.queue = new PacketQueue(config.format);
    this.queue.field = { ...this.queue.field, width: config.width, height: config.height };
  }

  write(write: Write): void {
    const place = write.address - modeBank.first;
    const bank = Math.floor(place / modeBank.stride);
    const isValidBit = place % modeBank.stride === modeBank.stride - 1;
    if (place >= 0 && !isValidBit && this.isValid(bank)) return;
    this.registers.write(write);
    if (bank === this.chosen && !this.isValid(bank)) this.chosen = undefined;
  }

  receive(packet: Packet): void {
    if (this.cut !== undefined)
      Object.assign(this.cut, { words: this.cut.words + 1, isWhole: true });
    this.cut = undefined;
    this.queue.packets.push(packet);
    if (packet.kind !== 'video') {
      this.queue.takeOthers();
      if (packet.kind === 'other' && packet.type === packetTypes.ancillary)
        this.addAncillary(packet);
      return;
    }
    const { planes, field } = this.queue.takeVideo();
    const parity = isInterlaced(field.interlace) ? Number(isF1(field.interlace)) : undefined;
    this.items.push({ kind: 'header', parity, change: this.changeFor(field) });
    const beats = beatCount(this.config.format, planes);
    if (beats === 0) return;

    // The caller may reuse a packet's memory before it has been shown.
    const copies = planes.map((plane) => plane.slice());
    const isWhole = packet.isCut !== true;
    const words = isWhole ? beats : beats - 1;
    const samples: Samples = { kind: 'samples', planes: copies, words, taken: 0, isWhole };
    this.items.push(samples);
    if (!isWhole) this.cut = samples;
  }

  private addAncillary(packet: OtherPacket): void {
    const { parallel } = this.config.format;
    const padded = symbolsOf(packet, parallel).symbols;
    const symbols = padded.filter((word, at) => at <= padded.length - parallel || word > 0xff);
    if (!this.config.insertsAncillary || symbols.length === 0) return;
    this.items.push({ kind: 'ancillary', symbols, words: symbols.length, taken: 0 });
  }

  private isValid(bank: number): boolean {
    return this.registers.values('modeValid')[bank] === 1;
  }

  private modeIn(bank: number): Mode {
    const { registers } = this;
    const numbers = modeNumbers.map((name) => [name, registers.values(name)[bank]!] as const);
    return {
      ...this.config.mode,
      ...Object.fromEntries(numbers),
      interlaced: registers.values('modeControl', 'interlaced')[bank] === 1,
      sequential: registers.values('modeControl', 'sequential')[bank] === 1,
    };
  }

  private changeFor({ width, height, interlace }: Field): Header['change'] {
    if (!this.config.runtimeControl) return undefined;
    const bank = range(this.config.modes).find((each) => {
      const mode = this.modeIn(each);
      const rows = isF1(interlace) ? mode.heightF1 : mode.height;
      const isAlike = mode.interlaced === isInterlaced(interlace);
      return this.isValid(each) && isAlike && mode.width === width && rows === height;
    });
    if (bank === undefined || bank === this.chosen) return undefined;
    this.chosen = bank;
    return { bank, mode: this.modeIn(bank) };
  }
}
