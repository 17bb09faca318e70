import { afdNames, afdWords, type Afd } from '@ip/raster';
import { isControl, packetTypes, repackPacket, videoModel } from '@ip/video';
import type { Packet, VideoModel } from '@ip/video';
import type { AfdInserterConfig } from './params.js';

export function model({ links }: AfdInserterConfig): VideoModel {
  const { format } = links.inputs[0]!;
  return videoModel(links, ({ inputs: [input], registers: [file], go, send }) => {
    function afdPacket(): Packet {
      const values = afdNames.map((name) => [name, file!.value(name)] as const);
      const symbols = afdWords(Object.fromEntries(values) as Record<keyof Afd, number>);
      return repackPacket({ kind: 'other', type: packetTypes.ancillary, symbols }, format, format);
    }
    return {
      work() {
        for (const packet of input!.packets.splice(0).filter(go)) {
          if (packet.kind === 'video') send({ kind: 'video', planes: packet.planes });
          else {
            send(repackPacket(packet, format, format));
            if (isControl(packet) && file!.value('afdValid') === 1) send(afdPacket());
          }
        }
      },
    };
  });
}
