import { afdNames, afdOf, ancillaryPackets } from '@ip/raster';
import { packetTypes, repackPacket, symbolsOf, videoModel } from '@ip/video';
import type { OtherPacket, VideoModel } from '@ip/video';
import type { AfdExtractorConfig } from './params.js';

export function model({ links }: AfdExtractorConfig): VideoModel {
  const { format } = links.inputs[0]!;
  return videoModel(links, ({ inputs: [input], registers: [file], go, send }) => {
    let hasAfd = false;
    function show(name: string, value: number): void {
      if (file!.value(name) !== value) file!.set('interrupt', 'changed', 1);
      file!.set(name, 'value', value);
    }
    function extract(packet: OtherPacket): void {
      for (const afd of ancillaryPackets(symbolsOf(packet, format.parallel).symbols).map(afdOf)) {
        if (afd === undefined) continue;
        for (const name of afdNames) show(name, afd[name]);
        hasAfd = true;
      }
    }
    return {
      work() {
        for (const packet of input!.packets.splice(0).filter(go)) {
          if (packet.kind === 'video') {
            show('afdValid', Number(hasAfd));
            hasAfd = false;
            send({ kind: 'video', planes: packet.planes });
          } else if (packet.kind === 'other' && packet.type === packetTypes.ancillary)
            extract(packet);
          else send(repackPacket(packet, format, format));
        }
      },
    };
  });
}
