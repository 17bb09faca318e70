import type { Model } from '@ip/core';
import { Digest } from '../bench/compact.js';
import { eventChecker } from '../check.js';
import type { Access, Load, Packet, VideoEvent, VideoResult, Write } from '../events.js';
import { beatCount, firstBeats } from '../format.js';
import type { Links } from '../links.js';
import { PacketQueue } from './queue.js';
import { RegisterFile } from './registers.js';

export type VideoModel = Model<readonly VideoEvent[], VideoResult[]>;

/** A core's links, as its model sees them. */
export interface ModelPorts {
  readonly inputs: readonly PacketQueue[];
  readonly registers: readonly RegisterFile[];
  /** The Go bit, or true for a core with no slave. */
  readonly go: () => boolean;
  /** The newest packet has come only in part, as accesses are made during it. */
  readonly isMidFrame: () => boolean;
  readonly send: (packet: Packet, port?: number) => void;
}

export interface Behaviour {
  /** Does all that can be done with the waiting packets. It is called after each event. */
  work(): void;
  /** For a paced core, or one with no input: sends its packets up to the end of a video packet. */
  take?(): void;
  /** Told of a write after the registers have taken it; in mid-frame, also of the beats sent. */
  onWrite?(write: Write, beatsSent?: number): void;
  /** The Status bit. By default it is 1 during a frame of input 0, and then until Go is cleared. */
  isRunning?(): boolean;
  /** A frame of input 0 that was taken is not yet done with, which keeps the default Status at 1. */
  isHolding?(): boolean;
  /** The level of the interrupt pin. */
  isInterrupting?(): boolean;
  onLoad?(load: Load): void;
}

class EventModel implements VideoModel {
  private readonly inputs: readonly PacketQueue[];
  private readonly registers: readonly RegisterFile[];
  private readonly behaviour: Behaviour;
  private readonly check: (event: VideoEvent) => void;
  private results: VideoResult[] = [];
  private isMidFrame = false;
  private beatsToStop = Infinity;
  private digest: Digest | undefined;
  /** The frames of input 0 that had been taken when the core last stood with Go at 0. */
  private framesAtStop = 0;

  constructor(
    private readonly links: Links,
    describe: (ports: ModelPorts) => Behaviour,
  ) {
    this.check = eventChecker(links);
    this.inputs = links.inputs.map(({ format }) => new PacketQueue(format));
    this.registers = links.buses.map(({ map }) => new RegisterFile(map));
    this.behaviour = describe({
      inputs: this.inputs,
      registers: this.registers,
      go: () => this.go(),
      isMidFrame: () => this.isMidFrame,
      send: (packet, port = 0) => this.send(packet, port),
    });
    this.behaviour.work();
  }

  push(events: readonly VideoEvent[]): VideoResult[] {
    for (const event of events) {
      this.check(event);
      this.handle(event);
    }
    const { results } = this;
    this.results = [];
    return results;
  }

  private go(): boolean {
    return this.registers[0]?.value('control', 'go') !== 0;
  }

  private get framesTaken(): number {
    return this.inputs[0]?.framesTaken ?? 0;
  }

  private handle(event: VideoEvent): void {
    switch (event.kind) {
      case 'stray':
        return;
      case 'stop':
        this.beatsToStop = event.beats;
        return;
      case 'digest':
        this.digest = new Digest(this.links.outputs[0]!.format);
        return;
      case 'load':
        return this.behaviour.onLoad?.(event);
      case 'take':
        this.behaviour.take?.();
        return this.behaviour.work();
      case 'read':
      case 'write':
        return this.access(event);
      default:
        return this.receive(event);
    }
  }

  private receive(packet: Packet): void {
    const { packets } = this.inputs[packet.port ?? 0]!;
    packets.push(packet);
    this.isMidFrame = packet.kind === 'video' && packet.during !== undefined;
    this.behaviour.work();
    if (packet.kind !== 'video' || packet.during === undefined) return;
    const { after, accesses } = packet.during;
    for (const access of accesses) this.access(access, packets.length === 0 ? after : undefined);
    this.isMidFrame = false;
    this.behaviour.work();
  }

  private access(access: Access, beatsSent?: number): void {
    const { port = 0 } = access;
    const registers = this.registers[port]!;
    const isInFrame = beatsSent !== undefined || this.behaviour.isHolding?.() === true;
    if (!isInFrame && !this.go()) this.framesAtStop = this.framesTaken;
    if (access.kind === 'write') {
      registers.write(access);
      this.behaviour.onWrite?.(access, beatsSent);
      return this.behaviour.work();
    }
    const isRunning = this.behaviour.isRunning?.() ?? this.framesTaken > this.framesAtStop;
    if (registers.has('status')) registers.set('status', 'running', Number(isRunning));
    const interrupt = this.behaviour.isInterrupting?.();
    const data = registers.read(access.address);
    this.results.push({ kind: 'reply', port, data, ...(interrupt !== undefined && { interrupt }) });
  }

  private send(packet: Packet, port: number): void {
    if (port === 0 && this.beatsToStop === 0) return;
    if (port !== 0 || packet.kind !== 'video') {
      this.results.push({ ...packet, port });
      return;
    }
    const { format } = this.links.outputs[0]!;
    const beats = beatCount(format, packet.planes);
    const isCut = beats > this.beatsToStop;
    const sent = isCut ? firstBeats(format, packet.planes, this.beatsToStop) : packet.planes;
    const planes = this.digest?.of(sent) ?? sent;
    this.results.push({ ...packet, planes, port, ...(isCut && { isCut }) });
    this.beatsToStop = Math.max(this.beatsToStop - beats, 0);
  }
}

/** A model with any number of inputs and outputs. It checks and queues events, and serves buses. */
export function videoModel(links: Links, describe: (ports: ModelPorts) => Behaviour): VideoModel {
  return new EventModel(links, describe);
}
