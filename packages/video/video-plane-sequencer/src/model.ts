import { fitPlanes, isControl, packetOf, packetTypes, repackPacket, symbolsOf } from '@ip/video';
import { videoModel, videoPacket, type NonVideoPacket, type VideoModel } from '@ip/video';
import type { SequencerConfig } from './params.js';

/** Halves the number in a control packet's first four nibbles, and changes no other bit. */
function halveWidth(packet: NonVideoPacket, parallel: number): NonVideoPacket {
  const { symbols } = symbolsOf(packet, parallel);
  const shifts = [12, 8, 4, 0];
  const width = shifts.reduce((sum, shift, at) => sum + (((symbols[at] ?? 0) & 15) << shift), 0);
  const halved = symbols.map((symbol, at) =>
    at < shifts.length ? (symbol & ~15) | (((width >> 1) >> shifts[at]!) & 15) : symbol,
  );
  return packetOf(packetTypes.control, halved, parallel);
}

export function model({ links, outputs, isOrdered }: SequencerConfig): VideoModel {
  return videoModel(links, ({ inputs, send }) => {
    function passOthers(from: number): void {
      const input = inputs[from]!;
      for (const packet of input.takeOthers()) {
        outputs.forEach(({ packetInputs, halvesWidth }, port) => {
          if (!packetInputs.includes(from)) return;
          const { format } = links.outputs[port]!;
          const repacked = repackPacket(packet, input.format, format);
          const halves = halvesWidth && isControl(repacked);
          send(halves ? halveWidth(repacked, format.parallel) : repacked, port);
        });
      }
    }

    function passVideo(): void {
      const videos = inputs.map((input) => input.takeVideo().planes);
      const patterns = Math.min(...videos.map((planes) => planes[0]!.length));
      const fitted = videos.map((planes, from) =>
        fitPlanes(inputs[from]!.format, planes, patterns),
      );
      outputs.forEach(({ sources }, port) => {
        send(videoPacket(sources.map(({ input, plane }) => fitted[input]![plane]!)), port);
      });
    }

    return {
      work() {
        for (;;) {
          if (inputs.length > 1) passOthers(1);
          if (!isOrdered || inputs[1]!.hasVideo) passOthers(0);
          if (!inputs.every((input) => input.hasVideo)) return;
          passVideo();
        }
      },
    };
  });
}
