import { beatCount, controlPacket, firstBeats, interlaceCodes } from '@ip/video';
import { isControl, isF1, isInterlaced, LockedRate, PacketRing, videoModel } from '@ip/video';
import { videoPacket, withControl } from '@ip/video';
import type { Behaviour, Field, ModelPorts, NonVideoPacket, Planes } from '@ip/video';
import type { VideoModel, Write } from '@ip/video';
import type { FrameBufferConfig } from './params.js';
import { registerBits } from './registers.js';

interface Picture {
  readonly field: Field;
  readonly planes: Planes;
}

interface Frame {
  /** One, or a pair of fields. */
  readonly pictures: readonly Picture[];
  /** How many of the store's newest packets came after the first of a pair. */
  readonly latePackets: number;
  /** How often a locked rate shows it. */
  readonly shows: number;
}

type Stored = Frame & { readonly packets: readonly NonVideoPacket[] };

/** A video packet on its way out, with the packets before it. */
type Sending = Picture & { readonly packets: readonly NonVideoPacket[] };

/** Where in a pair a field may stand, by the pairing bits of its nibble. */
function mayStand(interlace: number, place: 'first' | 'last'): boolean {
  if ((interlace & 0b10) !== 0) return true;
  const pairEndsOnF1 = (interlace & 1) === 1;
  return (isF1(interlace) === pairEndsOnF1) === (place === 'last');
}

function makePair(first: Field, last: Field): boolean {
  const isAlike = first.width === last.width && Math.abs(first.height - last.height) <= 1;
  const isOther = isInterlaced(last.interlace) && isF1(first.interlace) !== isF1(last.interlace);
  return isAlike && isOther && mayStand(last.interlace, 'last');
}

/** A frame goes from `arriving` and `finished`, which are the writer's, through `spare` to `shown`. */
class FrameBuffer implements Behaviour {
  private readonly ring: PacketRing;
  private readonly rate = new LockedRate();
  private lockedRates: readonly [input: number, output: number] | undefined;
  private areRatesChanged = false;
  private arriving: Picture | undefined;
  private lead: Picture | undefined;
  private latePackets = 0;
  private finished: Frame | undefined;
  private spare: Stored | undefined;
  private shown: Stored | undefined;
  private showsOwed = 0;
  private sending: Sending[] = [];
  private isReaderRunning = false;
  isRunning?: () => boolean;

  constructor(
    private readonly config: FrameBufferConfig,
    private readonly ports: ModelPorts,
  ) {
    const { width, height } = config;
    ports.inputs[0]!.field = { width, height, interlace: interlaceCodes.progressive };
    this.ring = new PacketRing(config.plan);
    if (config.readerControl) this.isRunning = () => this.isReaderRunning;
  }

  work(): void {
    do {
      if (!this.ports.isMidFrame() || this.ports.inputs[0]!.packets.length > 0) this.endWriting();
      this.handOver();
      if (this.arriving === undefined) this.followRates();
      this.read();
      this.handOver();
      if (!this.config.hasSpare) while (this.sending.length > 0) this.take();
    } while (!this.isHolding() && this.beginWriting());
    this.isReaderRunning = this.sending.length > 0 || (this.isReaderRunning && this.ports.go());
  }

  take(): void {
    const next = this.sending.shift();
    if (next === undefined) return;
    const { packets, field, planes } = next;
    const before = withControl(packets, controlPacket(field, field.interlace));
    for (const packet of [...before, videoPacket(planes)]) this.ports.send(packet);
  }

  isHolding(): boolean {
    return this.arriving !== undefined || this.finished !== undefined;
  }

  onWrite({ address }: Write): void {
    if (address >= 4 && address <= 6) this.areRatesChanged = true;
  }

  private followRates(): void {
    if (!this.config.lockedRate || !this.areRatesChanged) return;
    const registers = this.ports.registers[0]!;
    const rates = [registers.value('inputRate'), registers.value('outputRate')] as const;
    const isLocked = registers.value('conversion') === 1 && !rates.includes(0);
    this.lockedRates = isLocked ? rates : undefined;
    this.rate.restart();
    this.areRatesChanged = false;
  }

  private count(side: 'writer' | 'reader', name: string): void {
    if (!this.config[`${side}Control`]) return;
    const registers = this.ports.registers[0]!;
    registers.set(name, 'value', (registers.value(name) + 1) % 2 ** registerBits);
  }

  /** False if there is no video packet that it may take. */
  private beginWriting(): boolean {
    const input = this.ports.inputs[0]!;
    for (const packet of input.takeOthers().filter((each) => !isControl(each))) {
      this.ring.add(packet);
      this.latePackets++;
    }
    if (!input.hasVideo || (this.config.writerControl && !this.ports.go())) return false;

    this.arriving = input.takeVideo();
    if (this.lead !== undefined && !makePair(this.lead.field, this.arriving.field)) {
      this.lead = undefined;
      this.count('writer', 'drops');
    }
    return true;
  }

  private endWriting(): void {
    const { format, plan, interlacedSupport, dropInvalid } = this.config;
    const { lead, arriving } = this;
    if (arriving === undefined) return;
    [this.lead, this.arriving] = [undefined, undefined];

    const { field, planes } = arriving;
    const isField = interlacedSupport && isInterlaced(field.interlace);
    const room = isField ? plan.partBeats[0]! : plan.wholeBeats;
    const beats = beatCount(format, planes);
    const isValid =
      beats > 0 && beats <= room && beats === field.width * field.height * format.sequence;
    const picture = {
      field,
      planes: firstBeats(format, planes, room).map((plane) => plane.slice()),
    };

    if (dropInvalid && !isValid) this.count('writer', 'drops');
    else if (lead !== undefined) this.finish([lead, picture], this.latePackets);
    else if (!isField) this.finish([picture], 0);
    else if (!mayStand(field.interlace, 'first')) this.count('writer', 'drops');
    else [this.lead, this.latePackets] = [picture, 0];
  }

  private finish(pictures: Picture[], latePackets: number): void {
    const rates = this.lockedRates;
    const shows = rates === undefined ? 1 : this.rate.shows(...rates);
    if (shows === 0) this.count('writer', 'drops');
    else this.finished = { pictures, latePackets, shows };
  }

  private get isReaderFree(): boolean {
    return this.sending.length === 0 && (!this.config.readerControl || this.ports.go());
  }

  private handOver(): void {
    const { finished, config } = this;
    if (finished === undefined) return;
    if (config.hasSpare ? this.spare === undefined : this.isReaderFree) {
      this.spare = { ...finished, packets: this.ring.take() };
      this.count('writer', 'frames');
    } else if (config.dropFrames && this.lockedRates === undefined) this.count('writer', 'drops');
    else return;
    this.finished = undefined;
  }

  private read(): void {
    if (!this.isReaderFree) return;
    const isLocked = this.lockedRates !== undefined;
    const isOwed = isLocked && this.showsOwed > 0;
    if (this.spare !== undefined && !isOwed) {
      [this.shown, this.spare] = [this.spare, undefined];
      this.showsOwed = this.shown.shows;
      this.begin(this.shown);
      this.count('reader', 'frames');
    } else if (this.shown !== undefined && (isLocked ? isOwed : this.config.repeatFrames)) {
      this.begin({ ...this.shown, packets: [] });
      this.count('reader', 'repeats');
    }
  }

  private begin({ pictures, packets, latePackets }: Stored): void {
    const early = Math.max(packets.length - latePackets, 0);
    const before = [packets.slice(0, early), packets.slice(early)];
    this.sending = pictures.map((picture, index) => ({ ...picture, packets: before[index]! }));
    this.showsOwed = Math.max(this.showsOwed - 1, 0);
    this.isReaderRunning = true;
  }
}

export function model(config: FrameBufferConfig): VideoModel {
  return videoModel(config.links, (ports) => new FrameBuffer(config, ports));
}
