import { fitPlanes, fitsWithin, interlaceCodes, isControl, newSamples } from '@ip/video';
import { repackPacket, videoModel, videoPacket } from '@ip/video';
import type { ModelPorts, Planes, Samples, Size, VideoModel } from '@ip/video';
import { activity, type MixerConfig } from './params.js';

interface Picture extends Size {
  readonly planes: Planes;
}

interface Layer extends Picture {
  readonly x: number;
  readonly y: number;
  readonly alpha: Samples | undefined;
}

function blendRun(below: Samples, layer: Samples, alpha: Samples, bits: number): void {
  const [whole, half] = [1 << bits, 1 << (bits - 1)];
  for (let at = 0; at < below.length; at++) {
    const weight = alpha[at] === whole - 1 ? whole : alpha[at]!;
    below[at] = ((whole - weight) * layer[at]! + weight * below[at]! + half) >> bits;
  }
}

function paint(canvas: Picture, layer: Layer, alphaBits: number): void {
  const columns = Math.min(layer.width, canvas.width - layer.x);
  const rows = columns > 0 ? Math.min(layer.height, canvas.height - layer.y) : 0;
  for (let row = 0; row < rows; row++) {
    const [from, to] = [row * layer.width, (layer.y + row) * canvas.width + layer.x];
    const alpha = layer.alpha?.subarray(from, from + columns);
    canvas.planes.forEach((plane, index) => {
      const run = layer.planes[index]!.subarray(from, from + columns);
      if (alpha === undefined) plane.set(run, to);
      else blendRun(plane.subarray(to, to + columns), run, alpha, alphaBits);
    });
  }
}

/** A copy of the background, up to the end of the row in which its packet ends. */
function canvasOf(planes: Planes, { width, height }: Size, bits: number): Picture {
  const rows = Math.min(Math.max(Math.ceil(planes[0]!.length / width), 1), height);
  const copies = planes.map((plane) => {
    const copy = newSamples(bits, width * rows);
    copy.set(plane.subarray(0, copy.length));
    return copy;
  });
  return { width, height: rows, planes: copies };
}

class Mixer {
  /** The Active register of layer 1 and up, from when the background's video header came. */
  private active: readonly number[] | undefined;

  constructor(
    private readonly config: MixerConfig,
    private readonly ports: ModelPorts,
  ) {
    const { width, height } = config;
    for (const input of ports.inputs) {
      input.field = { width, height, interlace: interlaceCodes.progressive };
    }
  }

  work(): void {
    const { inputs, registers, go } = this.ports;
    inputs[this.config.layers]?.packets.splice(0);
    while (this.reachesVideo(0)) {
      this.active ??= registers[0]!.values('active');
      const isReady = this.active.every(
        (state, index) => state === activity.off || this.reachesVideo(index + 1),
      );
      if (!isReady || !go()) return;
      this.mix(this.active);
      this.active = undefined;
    }
  }

  /** Passes on a layer's other packets, and tells whether its video and alpha are next. */
  private reachesVideo(layer: number): boolean {
    const { inputs, send } = this.ports;
    const input = inputs[layer]!;
    for (const packet of input.takeOthers()) {
      if (layer > 0 && isControl(packet)) continue;
      send(repackPacket(packet, input.format, input.format));
    }
    const alpha = layer > 0 ? inputs[this.config.layers + layer] : undefined;
    alpha?.takeOthers();
    return input.hasVideo && (alpha?.hasVideo ?? true);
  }

  /** Undefined for a layer that is not to be seen. */
  private takeLayer(layer: number, state: number): Layer | undefined {
    if (state === activity.off) return undefined;
    const { inputs, registers } = this.ports;
    const [input, alphaInput] = [inputs[layer]!, inputs[this.config.layers + layer]];
    const { planes, field } = input.takeVideo();
    const alpha = alphaInput?.takeVideo().planes;
    if (state === activity.consumed || !fitsWithin(field, this.config)) return undefined;
    const pixels = field.width * field.height;
    return {
      ...field,
      x: registers[0]!.values('x')[layer - 1]!,
      y: registers[0]!.values('y')[layer - 1]!,
      planes: fitPlanes(input.format, planes, pixels),
      alpha: alpha && fitPlanes(alphaInput.format, alpha, pixels)[0],
    };
  }

  private mix(active: readonly number[]): void {
    const { config, ports } = this;
    const { planes, field } = ports.inputs[0]!.takeVideo();
    const layers = active.flatMap((state, index) => this.takeLayer(index + 1, state) ?? []);
    if (!fitsWithin(field, config)) return;
    const canvas = canvasOf(planes, field, config.bitsPerSample);
    for (const layer of layers) paint(canvas, layer, config.alphaBits);
    ports.send(videoPacket(canvas.planes));
  }
}

export function model(config: MixerConfig): VideoModel {
  return videoModel(config.links, (ports) => new Mixer(config, ports));
}
