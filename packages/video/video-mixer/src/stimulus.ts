import { range } from '@ip/common';
import { controlPacket, nonVideoPackets, randomOther, randomVideo } from '@ip/video';
import { readRegister, setGo, writeRegister } from '@ip/video';
import type { Access, Size, StimulusContext, VideoEvent, VideoPacket } from '@ip/video';
import { activity, addressOf, type MixerConfig } from './params.js';

/** How one frame differs from a good one. */
interface Trouble {
  readonly backgroundSize?: Size;
  readonly layerSize?: Size;
  /** Changes the number of beats in each video packet. */
  readonly length?: (beats: number) => number;
  readonly hasOthers?: boolean;
  readonly during?: readonly Access[];
}

class Script {
  private readonly foreground: number[];
  private active: number[] = [];

  constructor(
    private readonly config: MixerConfig,
    private readonly context: StimulusContext,
  ) {
    this.foreground = range(config.layers).slice(1);
  }

  activate(state: () => number): Access[] {
    this.active = this.foreground.map(state);
    return this.active.map((value, index) => writeRegister(addressOf('active', index + 1), value));
  }

  move(place: () => number): Access[] {
    return this.foreground.flatMap((layer) => [
      writeRegister(addressOf('x', layer), place()),
      writeRegister(addressOf('y', layer), place() >> 1),
    ]);
  }

  /** The background comes last, since accesses during its packet hold up all that follows. */
  frame(trouble: Trouble = {}): VideoEvent[] {
    const { random } = this.context;
    const { backgroundSize = { width: 9, height: 4 }, during } = trouble;
    const layers = this.foreground
      .filter((layer) => this.active[layer - 1] !== activity.off)
      .flatMap((layer) => {
        const size = trouble.layerSize ?? { width: random.int(1, 7), height: random.int(1, 4) };
        return [
          ...this.packets(layer, size, trouble),
          ...(this.config.alphaBlending ? this.alpha(layer, size, trouble) : []),
        ];
      });
    const background = this.packets(0, backgroundSize, trouble).map((event) =>
      event.kind === 'video' && during
        ? { ...event, during: { after: 9, accesses: during } }
        : event,
    );
    return [...layers, ...background];
  }

  private video(port: number, { width, height }: Size, { length }: Trouble): VideoPacket {
    const { links, random } = this.context;
    const { format } = links.inputs[port]!;
    const beats = Math.min(Math.max(width * height, 3), 64) * format.sequence;
    const hasNoisyHeader = random.chance(0.2);
    return { ...randomVideo(format, length?.(beats) ?? beats, random), hasNoisyHeader, port };
  }

  private packets(port: number, size: Size, trouble: Trouble): VideoEvent[] {
    const { links, random } = this.context;
    const others =
      trouble.hasOthers === true ? nonVideoPackets(links.inputs[port]!.format, random) : [];
    return [controlPacket(size), ...others, this.video(port, size, trouble)].map((event) => ({
      ...event,
      port,
    }));
  }

  private alpha(layer: number, size: Size, trouble: Trouble): VideoEvent[] {
    const { links, random } = this.context;
    const [unused, port] = [this.config.layers, this.config.layers + layer];
    const video = this.video(port, size, trouble);
    if (trouble.hasOthers !== true) return [video];
    const user = randomOther(links.inputs[port]!.format, { type: 1, length: 3 }, random);
    return [{ ...controlPacket(size), port }, { ...user, port }, video, { ...video, port: unused }];
  }
}

export function stimulus(config: MixerConfig, context: StimulusContext): VideoEvent[][] {
  const { random } = context;
  const script = new Script(config, context);
  const near = (): number => random.int(0, 6);
  const anyLength = (beats: number): number =>
    random.pick([0, random.int(1, beats), beats, beats + 5]);
  const status = readRegister(1);
  // Layers of one column cannot overhang, which would hold the first frame up.
  const first = { backgroundSize: { width: 12, height: 2 }, layerSize: { width: 1, height: 3 } };
  return [
    [...script.activate(() => activity.shown), setGo(true), ...script.frame(first)],
    [...script.move(near), ...script.frame({ hasOthers: true })],
    range(4).flatMap(() => script.frame({ length: anyLength })),
    script.frame({ backgroundSize: { width: 0, height: 3 } }),
    script.frame({ layerSize: { width: 0x8002, height: 2 } }),
    script.frame({ layerSize: { width: 14, height: 4 }, length: (beats) => beats >> 1 }),
    [
      ...script.frame({ during: [status, ...script.move(near), setGo(false)] }),
      ...script.frame(),
      status,
      ...script.move(() => random.pick([1, 0x8000])),
      ...script.activate(() => random.int(0, 3)),
      setGo(true),
      ...range(3).map((index) => readRegister(2 + index)),
    ],
    [...script.move(near), ...script.frame({ hasOthers: true })],
    [...script.activate(() => activity.consumed), ...script.frame()],
    [...script.activate(() => activity.off), ...script.frame()],
    [...script.activate(() => activity.shown), ...script.frame()],
  ];
}
