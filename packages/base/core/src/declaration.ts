import type { Harness, Tables } from '@ip/bench';
import type { ByteSink, ByteSource, Random } from '@ip/common';
import type { Builder, DomainSpecs, Inside, Language, Outside, PortSpecs } from '@ip/hdl';
import type { ErrorRate } from './error-rate.js';
import type { PacketLink } from './packet-link.js';
import type { ParamShape, ParamsOf } from './params.js';
import type { Preview, PreviewContext } from './preview.js';
import type { AddressMap } from './registers.js';
import type { Values } from './resolve.js';
import type { Wrapper } from './wrapper.js';

/** The function of a core, on chunks of its data. Any split of the input gives the same output. */
export interface Model<In, Out> {
  push(input: In): Out;
  /** What is still inside when the input ends. */
  end?(): Out;
}

export interface ModelOptions {
  /** Lets the model overwrite a result on the next push, which saves allocating it. */
  readonly reuseOutput?: boolean;
}

/** What the RTL takes, when nothing idles or stalls. Conformance tests measure it. */
export interface Timing {
  /** Clocks from the edge that takes the first input beat to the edge that takes the first output. */
  readonly latency: number;
  /** In the long run, it takes this many input beats in this many clocks. */
  readonly throughput: { readonly beats: number; readonly clocks: number };
  /** Unrelated clocks blur both, as over a link: the latency is a most, and the rate a least. */
  readonly isBound?: boolean;
}

/** What a synthesizer should find in the RTL. Conformance tests count it. */
export interface Resources {
  /** At most: a product with a simple constant costs none. */
  readonly multipliers: number;
}

/** Something worked out from the parameters, for `info` to report. */
export interface Figure {
  readonly value: unknown;
  readonly doc: string;
}

/** Turns a core's data into the rows of a harness, and back. One serves one run. */
export interface Codec<In, Out> {
  encode(input: In): Tables;
  /** The rows that are left over when the input ends. */
  flush?(): Tables;
  decode(captured: Tables): Out;
  /** Throws a `Mismatch` if the hardware gave too little. */
  finish(): void;
}

/**
 * How much a check covers. `quick` leaves out what is long only for its size, such as all but the
 * top of a large frame of video. For most cores the two are the same.
 */
export type Effort = 'quick' | 'full';

/** How a core is driven in simulation. */
export interface Bench<Params, Config, Ports extends PortSpecs, In, Out> {
  /** Connects drivers, monitors and checkers, and marks the input and output beats. */
  connect(h: Harness, dut: Outside<Ports>, config: Config, wrapper?: Wrapper): void;
  /** The most clocks for which the core may work without moving a beat. */
  quietClocks(config: Config): number;
  /** For a core that cannot wait: a bus wrapper's bench adds no idles or stalls to this one's. */
  readonly keepsPace?: boolean;
  /** Clocks that only the bench has, such as those of a link's far end. */
  domains?(config: Config): readonly string[];
  /** Clock periods by domain, where there are several. */
  periods?(config: Config): Readonly<Record<string, number>>;
  codec(config: Config): Codec<In, Out>;
  /** Input that reaches the core's corners. */
  stimulus(config: Config, random: Random, effort: Effort): In[];
  /** Input for the testbench that `generate` writes, where that is not the stimulus. */
  testbenchStimulus?(config: Config, random: Random, effort: Effort): In[];
  /** Input that wipes out any state that the core, by design, keeps through a reset. */
  wipe?(config: Config): In[];
  /** The output as lines of text, whatever its split into chunks, for comparing and reporting. */
  lines(output: readonly Out[], config: Config): string[];
  /** Legal parameters, small enough to simulate quickly. */
  randomParams(random: Random): Partial<Params>;
}

/** The work of `ipcore run`, once the input files are open. */
export interface FileJob<Config, In, Out> {
  /** Parameters that the files state. They apply unless the user sets them. */
  readonly implied: Values;
  read(config: Config): AsyncIterable<In>;
  /** `note` tells the user of something that was assumed. */
  write(
    config: Config,
    sink: ByteSink,
    output: AsyncIterable<Out>,
    note: (message: string) => void,
  ): Promise<void>;
}

export interface CoreFiles<Config, In, Out> {
  /** The formats that it reads and writes, in a line. */
  readonly doc: string;
  open(sources: readonly ByteSource[]): Promise<FileJob<Config, In, Out>>;
}

export interface GeneratedFile {
  /** Below the output folder, with forward slashes. */
  readonly path: string;
  readonly text: string;
}

/** What a parameter file in one of a core's own formats says. */
export interface ParameterFile {
  readonly values: Values;
  /** Parameters whose values are in other files, with each path as it is written. */
  readonly files?: Readonly<Record<string, string>>;
  /** A name for the top module. */
  readonly name?: string;
}

/** A format that `--config` takes besides JSON, such as a vendor's. `extraFiles` can write it. */
export interface ParameterFormat {
  /** In lower case, with its dot. */
  readonly extension: string;
  /** Throws a `Refusal` that gives the file and the line. */
  read(fileName: string, text: string): ParameterFile;
}

/** Everything about a core. `Config` is its parameters and whatever it works out from them. */
export interface CoreDeclaration<
  Shape extends ParamShape,
  Config,
  Ports extends PortSpecs,
  In,
  Out,
> {
  /** Its package's folder name. */
  readonly id: string;
  readonly family: string;
  readonly summary: string;
  /** What whoever has only the generated top must know. It goes into that file's head. */
  readonly notice?: string;
  /** Its package's version, for the head of generated files. */
  readonly version: string;
  readonly params: Shape;
  readonly presets?: Readonly<Record<string, Partial<ParamsOf<Shape>>>>;
  readonly parameterFormats?: readonly ParameterFormat[];
  /**
   * Applies the rules between parameters, throwing a `ParameterRefusal`, and works out the rest.
   * It may fill in a parameter that follows from others; `isSet` tells which ones the user gave.
   */
  derive(params: ParamsOf<Shape>, isSet: (name: string) => boolean): Config;
  timing(config: Config): Timing;
  resources(config: Config): Resources;
  figures?(config: Config): Readonly<Record<string, Figure>>;
  /** Written apart from the RTL, and never calling it. */
  model(config: Config, options: ModelOptions): Model<In, Out>;
  domains?(config: Config): DomainSpecs;
  ports(config: Config): Ports;
  rtl(m: Builder, io: Inside<Ports>, config: Config): void;
  readonly bench: Bench<ParamsOf<Shape>, Config, Ports, In, Out>;
  readonly files: CoreFiles<Config, In, Out>;
  /** What software can reach over the core's buses, for C headers and SVD files. */
  registerMaps?(config: Config): readonly AddressMap[];
  /** More files for `generate` to write, for a top of this name and language. */
  extraFiles?(config: Config, name: string, lang: Language): GeneratedFile[];
  /** What the parameter editor draws. It runs in a worker, which is ended when it is outdated. */
  preview?(config: Config, context: PreviewContext<In, Out>): Preview;
  /** For a decoder, what `ipcore ber` sweeps. */
  readonly errorRate?: ErrorRate<Config>;
  /** For one end of a link, what `ipcore link` drives. */
  readonly packetLink?: PacketLink<Config>;
}
