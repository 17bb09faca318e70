import { Refusal, type Random } from '@ip/common';
import { ConfiguredCore, defineCore } from '@ip/core';
import type { Codec, Core, CoreDeclaration, LinkReport, LinkTrial, Model } from '@ip/core';
import type { ParamShape, ParamsOf } from '@ip/core';
import type { Outside, PortSpecs } from '@ip/hdl';
import { packetFiles } from './files/job.js';
import { PacketDecoder } from './harness/decoder.js';
import { PacketEncoder } from './harness/encoder.js';
import { buildLink, type LinkHarness } from './harness/link-harness.js';
import { Rig } from './harness/rig.js';
import { InputOrder } from './order.js';
import { packetLine, type Packet } from './packet.js';
import { previewLink } from './preview.js';
import type { LinkShape } from './shape.js';
import { defaultStimulus } from './traffic.js';
import { drive, firstDomainOf, type WholeLink } from './trial/drive.js';
import { measure } from './trial/measure.js';
import type { WireDecoder } from './trial/trace.js';

export type Packets = readonly Packet[];

type Declaration<Shape extends ParamShape, Config, Ports extends PortSpecs> = CoreDeclaration<
  Shape,
  Config,
  Ports,
  Packets,
  Packets
>;

type Derived = 'family' | 'resources' | 'model' | 'bench' | 'files' | 'preview' | 'packetLink';

/**
 * A link core. Its `timing` bounds the whole link, through the first source: the latency of a lone
 * packet of the least length, and the rate of packets of up to 1024 bytes.
 */
export interface LinkDeclaration<
  Shape extends ParamShape,
  Config,
  Ports extends PortSpecs,
> extends Omit<Declaration<Shape, Config, Ports>, Derived> {
  shape(config: Config): LinkShape;
  /** An encoder into a decoder, written apart from the RTL. Flows may overtake each other. */
  model(config: Config): Model<Packets, Packets>;
  /** Builds the far end and the wire, and joins each source and sink. */
  connect(link: LinkHarness, dut: Outside<Ports>, config: Config): void;
  /** A fresh decoder for each wire that `connect` taps. */
  trace(config: Config): Readonly<Record<string, WireDecoder>>;
  stimulus?(config: Config, random: Random): Packets;
  /** Legal parameters, small enough to simulate quickly. */
  randomParams(random: Random): Partial<ParamsOf<Shape>>;
}

function inInputOrder(shape: LinkShape, model: Model<Packets, Packets>): Model<Packets, Packets> {
  const order = new InputOrder(shape);
  return {
    push: (packets) => order.arrive(model.push(packets.map((packet) => order.admit(packet)))),
    end() {
      const rest = order.arrive(model.end?.() ?? []);
      order.finish();
      return rest;
    },
  };
}

function codecOf(shape: LinkShape): Codec<Packets, Packets> {
  const order = new InputOrder(shape);
  const [encoder, decoder] = [new PacketEncoder(shape), new PacketDecoder(shape)];
  return {
    encode(packets) {
      for (const given of packets) {
        const packet = order.admit(given);
        encoder.add(packet);
        decoder.expect(packet);
      }
      return encoder.take();
    },
    flush() {
      encoder.flush();
      return encoder.take();
    },
    decode: (captured) => order.arrive(decoder.push(captured).map(({ packet }) => packet)),
    finish: () => order.finish(),
  };
}

/** Derives the bench, the files, the preview and the trials of `ipcore link`. */
export function defineLinkCore<
  Shape extends ParamShape,
  Config extends ParamsOf<Shape>,
  Ports extends PortSpecs,
>(link: LinkDeclaration<Shape, Config, Ports>): Core<Shape, Config, Ports, Packets, Packets> {
  const wholeLink = (config: Config): WholeLink<Ports> => ({
    shape: link.shape(config),
    dut: new ConfiguredCore(declaration, config).module(),
    connect: (harness, dut) => link.connect(harness, dut, config),
    decoders: () => link.trace(config),
  });

  const declaration: Declaration<Shape, Config, Ports> = {
    ...link,
    family: 'links',
    timing: (config) => ({ ...link.timing(config), isBound: true }),
    resources: () => ({ multipliers: 0 }),
    model: (config) => inInputOrder(link.shape(config), link.model(config)),
    bench: {
      connect(h, dut, config) {
        const whole = wholeLink(config);
        const rig = new Rig(h, whole.shape, firstDomainOf(whole.dut));
        buildLink(rig, (harness) => whole.connect(harness, dut));
      },
      quietClocks: (config) => link.shape(config).quietClocks,
      domains: (config) => link.shape(config).benchDomains ?? [],
      periods: (config) => link.shape(config).periods,
      codec: (config) => codecOf(link.shape(config)),
      stimulus: (config, random) => [
        link.stimulus?.(config, random) ?? defaultStimulus(link.shape(config), random),
      ],
      lines: (output) => output.flat().map(packetLine),
      randomParams: (random) => link.randomParams(random),
    },
    files: packetFiles((config) => link.shape(config)),
    preview: (config, { input }) =>
      previewLink(wholeLink(config), link.timing(config).latency, input?.flat()),
    packetLink: {
      drive: (config, trial, onProgress) => drive(wholeLink(config), trial, { onProgress }),
      measure: (config, seed) => measure(wholeLink(config), link.timing(config), seed),
    },
  };
  return defineCore(declaration);
}

/** Drives a core's whole link with traffic and faults, as `ipcore link` does. */
export function driveLink(
  { declaration, config }: ConfiguredCore,
  trial: LinkTrial = {},
  onProgress?: (share: number) => void,
): LinkReport {
  const { id, packetLink } = declaration;
  if (packetLink === undefined) throw new Refusal(`${id} is not a link core`);
  return packetLink.drive(config, trial, onProgress);
}
