import { range } from '@ip/common';
import { repackPacket, videoModel, videoPacket } from '@ip/video';
import type { ModelPorts, Packet, VideoModel } from '@ip/video';
import type { SwitchConfig } from './params.js';

/** The output of each input, or -1. An output's lowest bit counts, and an input's lowest output. */
function outputsOfInputs(inputs: number, routes: readonly number[]): number[] {
  return range(inputs).map((input) => routes.findIndex((bits) => (bits & -bits) === 1 << input));
}

function hasBody(packet: Packet): boolean {
  if (packet.kind === 'video') return packet.planes[0]!.length > 0;
  return packet.kind === 'control' || packet.symbols.length > 0;
}

class Switch {
  /** The input whose video packet has paused for accesses. Its frame is not over until they are. */
  pausedInput: number | undefined;
  private outputs: number[] = [];
  /** The inputs from which something has left since the end of their last video packet. */
  private readonly begun = new Set<number>();

  constructor(
    private readonly config: SwitchConfig,
    private readonly ports: ModelPorts,
  ) {}

  work(): void {
    const [registers] = this.ports.registers;
    this.passAll();
    if (this.isRunning()) return;
    this.outputs = outputsOfInputs(this.config.inputs, registers!.values('route'));
    registers!.set('outputSwitch', 'pending', 0);
    this.passAll();
  }

  isRunning(): boolean {
    return !this.wantsStop || this.ports.inputs.some((_, port) => this.isMidFrame(port));
  }

  private get wantsStop(): boolean {
    return !this.ports.go() || this.ports.registers[0]!.value('outputSwitch') === 1;
  }

  private isMidFrame(port: number): boolean {
    const isTaken = this.ports.inputs[port]!.packets.length === 0;
    return this.begun.has(port) || (isTaken && this.pausedInput === port);
  }

  private passAll(): void {
    const { inputs, outputs } = this.config;
    for (const port of this.ports.inputs.keys()) {
      const output = this.outputs[port % inputs] ?? -1;
      if (output >= 0) this.pass(port, port < inputs ? output : outputs + output);
    }
  }

  private pass(port: number, output: number): void {
    const { packets, format } = this.ports.inputs[port]!;
    while (packets.length > 0 && (!this.wantsStop || this.isMidFrame(port))) {
      const packet = packets[0]!;
      // A packet with no end keeps its last beat until the next packet starts.
      if (packet.isCut === true && packets.length === 1) {
        if (hasBody(packet)) this.begun.add(port);
        return;
      }
      packets.shift();
      if (packet.kind === 'video') this.begun.delete(port);
      else this.begun.add(port);
      const tidied =
        packet.kind === 'video' ? videoPacket(packet.planes) : repackPacket(packet, format, format);
      this.ports.send(tidied, output);
    }
  }
}

export function model(config: SwitchConfig): VideoModel {
  let behaviour: Switch;
  const inner = videoModel(config.links, (ports) => (behaviour = new Switch(config, ports)));
  return {
    push: (events) =>
      events.flatMap((event) => {
        if (event.kind !== 'video' || event.during === undefined) return inner.push([event]);
        behaviour.pausedInput = event.port ?? 0;
        const results = inner.push([event]);
        behaviour.pausedInput = undefined;
        behaviour.work();
        return [...results, ...inner.push([])];
      }),
  };
}
