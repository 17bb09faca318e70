import { ceilDiv, Refusal } from '@ip/common';
import { controlPacket, hexAddress, videoModel, videoPacket, wordsFor } from '@ip/video';
import type { Field, VideoModel } from '@ip/video';
import { LoadedMemory } from './memory.js';
import { unpackFrame } from './packing.js';
import type { FrameReaderConfig } from './params.js';
import type { Descriptor } from './registers.js';

interface Begun extends Field {
  readonly address: number;
  /** Those that reach the output. */
  readonly bytes: number;
  readonly beats: number;
}

export function model(config: FrameReaderConfig): VideoModel {
  const wordBytes = config.masterWidth / 8;
  return videoModel(config.links, ({ registers: [bus], go, send }) => {
    const registers = bus!;
    const memory = new LoadedMemory();
    let begun: Begun | undefined;

    function begin(): Begun | undefined {
      const value = (name: keyof Descriptor): number =>
        registers.values(name)[registers.value('select')]!;
      const beats = value('patterns');
      if (beats === 0) return undefined;
      return {
        address: value('base') - (value('base') % wordBytes),
        bytes: Math.min(value('words'), wordsFor(beats, config.perWord)) * wordBytes,
        beats,
        width: value('width'),
        height: value('height'),
        interlace: value('interlace'),
      };
    }

    return {
      work() {
        if (go()) begun ??= begin();
      },
      take() {
        if (begun === undefined) return;
        const planes = unpackFrame(config, memory.read(begun.address, begun.bytes), begun.beats);
        send(controlPacket(begun, begun.interlace));
        send(videoPacket(planes));
        if (registers.value('control', 'interruptEnable') === 1)
          registers.set('interrupt', 'frameEnd', 1);
        begun = undefined;
      },
      onLoad({ address, bytes }) {
        const words = new Uint8Array(ceilDiv(bytes.length, wordBytes) * wordBytes);
        words.set(bytes);
        const { address: start = 0, bytes: length = 0 } = begun ?? {};
        if (Math.max(address, start) < Math.min(address + words.length, start + length)) {
          const frame = `the frame at ${hexAddress(start)}, which has begun`;
          throw new Refusal(
            `a load at ${hexAddress(address)} would tear ${frame}; load it before Go is set or it is selected`,
          );
        }
        memory.write(address, words);
      },
      isRunning: () => begun !== undefined || go(),
      isInterrupting: () =>
        registers.value('interrupt') === 1 && registers.value('control', 'interruptEnable') === 1,
    };
  });
}
