import { range } from '@ip/common';
import { ancillaryHeadLength } from '@ip/raster';
import { controlPacket, newSamples, packetTypes, planeCount, symbolsOf } from '@ip/video';
import { videoPacket, type Packet, type Samples } from '@ip/video';
import type { ClockedInputConfig } from '../params.js';
import type { FormatDetector } from './format.js';

/** Gathers the fields that Go lets through, and their ancillary words, into packets. */
export class Packetizer {
  isOn = false;
  private planes: Samples[] = [];
  private samples = 0;
  private isSending = false;
  /** The F of the control packet that went before this blanking's ancillary words. */
  private announced: boolean | undefined;
  private words: number[] = [];
  /** Where in `words` the ancillary packet under way began. */
  private packetStart: number | undefined;

  constructor(
    private readonly config: ClockedInputConfig,
    private readonly format: FormatDetector,
    private readonly ports: { go(): boolean; send(packet: Packet): void },
  ) {}

  /** The whole beats so far of the packet under way, if there is one. */
  get openBeats(): number | undefined {
    if (!this.isSending && this.announced === undefined) return undefined;
    const symbols = this.isSending ? this.samples : this.words.length;
    return Math.floor(symbols / this.config.format.parallel);
  }

  /** A word of vertical blanking. */
  addWord(word: number, isFlag: boolean, isF1: boolean): void {
    const { words } = this;
    if (this.packetStart === undefined) {
      if (!isFlag || (this.announced === undefined && !this.isWanted(isF1))) return;
      if (this.announced === undefined) this.sendControl(isF1);
      this.announced ??= isF1;
      this.packetStart = words.length;
    }
    words.push(word);
    const body = this.packetStart + ancillaryHeadLength;
    if (words.length > body && words.length > body + (words[body - 1]! & 0xff)) {
      this.packetStart = undefined;
    }
  }

  leaveBlanking(): void {
    const packet = { kind: 'other', type: packetTypes.ancillary, symbols: this.words } as const;
    this.words = symbolsOf(packet, this.config.format.parallel).symbols;
    this.packetStart = undefined;
  }

  startField(isF1: boolean): void {
    const { announced } = this;
    this.sendAncillary();
    this.isOn = this.isSending = this.isWanted(isF1);
    if (!this.isOn) return;
    if (announced !== isF1) this.sendControl(isF1);
    const { bits } = this.config.format;
    const room = this.planes[0]?.length ?? 1024;
    this.planes = range(planeCount(this.config.format)).map(() => newSamples(bits, room));
    this.samples = 0;
  }

  /** The next sample, in the order of the colour pattern. */
  addSample(sample: number): void {
    if (!this.isSending) return;
    const count = this.planes.length;
    const at = (this.samples / count) | 0;
    if (at === this.planes[0]!.length) this.grow();
    this.planes[this.samples++ - at * count]![at] = sample;
  }

  /** Ends a line on a whole beat. */
  dropPartialBeat(): void {
    this.samples -= this.samples % this.config.format.parallel;
  }

  endField(): void {
    if (!this.isSending) return;
    this.dropPartialBeat();
    const { planes, samples } = this;
    const lengthOf = (index: number): number => Math.ceil((samples - index) / planes.length);
    this.ports.send(videoPacket(planes.map((plane, index) => plane.subarray(0, lengthOf(index)))));
    this.isSending = false;
  }

  lose(): void {
    this.words.length -= this.words.length % this.config.format.parallel;
    this.packetStart = undefined;
    this.sendAncillary();
    this.endField();
    this.isOn = false;
  }

  private isWanted(isF1: boolean): boolean {
    const { fieldOrder, hasStream } = this.config;
    if (!hasStream) return false;
    if (fieldOrder === 'any' || isF1 === (fieldOrder === 'f1')) return this.ports.go();
    return this.isOn && (isF1 || this.format.previous === 1);
  }

  private sendControl(isF1: boolean): void {
    const field = this.format.control(isF1);
    this.ports.send(controlPacket(field, field.interlace));
  }

  private sendAncillary(): void {
    if (this.announced === undefined) return;
    this.ports.send({ kind: 'other', type: packetTypes.ancillary, symbols: this.words });
    [this.words, this.announced] = [[], undefined];
  }

  private grow(): void {
    this.planes = this.planes.map((plane) => {
      const larger = newSamples(this.config.format.bits, 2 * plane.length);
      larger.set(plane);
      return larger;
    });
  }
}
