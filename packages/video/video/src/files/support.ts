import type { Values } from '@ip/core';
import type { Frame, PictureFormat } from '@ip/pictures';
import type { Access, VideoEvent } from '../events.js';
import type { Size } from '../format.js';

export type Sampling = PictureFormat['sampling'];

/** One frame of a file. */
export interface SourcePicture {
  /** The file's, for messages. */
  readonly name: string;
  readonly format: PictureFormat;
  readonly frame: Frame;
}

/** What an input takes. */
export interface PictureRules {
  /** By default only `444`, which includes grey and RGB. */
  readonly samplings?: readonly Sampling[];
  /** Of a frame or, if the file is interlaced, of a field. By default any. */
  readonly largest?: Size;
  readonly fixed?: Size;
  /** For the preview's own picture. By default RGB, where the sampling allows. */
  readonly color?: 'rgb' | 'ycbcr';
}

export interface OutputContext {
  /** The first input's, as the core took it. A core with no input may have none. */
  readonly input: PictureFormat | undefined;
  /** Undefined in the preview. */
  readonly fileName: string | undefined;
  readonly note: (message: string) => void;
}

/** How a core meets picture files. */
export interface PictureSupport<Config> {
  /** The most planes that a file may imply. With 4, alpha is carried as a plane. By default 3. */
  readonly maxPlanes?: number;
  /** Parameters that the files state, given those of size, depth and planes from the first. */
  implied?(formats: readonly PictureFormat[], usual: Values): Values;
  input?(config: Config, port: number): PictureRules;
  /** Where the output differs from the input, but for size, scan and depth. */
  output?(config: Config, context: OutputContext): Partial<PictureFormat>;
  /** Accesses before the first frame. By default Go is set, if there is a bus. */
  setup?(config: Config, formats: readonly PictureFormat[]): readonly Access[];
  /** The preview's own pictures. By default a test chart for each input. */
  charts?(config: Config): SourcePicture[];
  /** The events for frame `index` of each file. By default file n goes to input n. */
  feed?(config: Config, pictures: readonly SourcePicture[], index: number): VideoEvent[];
  /** The events after the last frame, such as the takes that a paced core is still owed. */
  finish?(config: Config, formats: readonly PictureFormat[]): VideoEvent[];
}
