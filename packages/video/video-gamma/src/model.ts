import { range } from '@ip/common';
import { frameModel, newSamples, planeLength, writeRegister } from '@ip/video';
import type { Planes, Samples, VideoModel } from '@ip/video';
import { tableOffset, type GammaConfig } from './params.js';

function lookUp(table: Samples, plane: Samples, result: Samples, from = 0): void {
  for (let at = from; at < plane.length; at++) result[at] = table[plane[at]!]!;
}

export function model({ links, contents }: GammaConfig): VideoModel {
  const { format } = links.inputs[0]!;
  const tables = range(format.parallel).map(() => newSamples(format.bits, contents.length));
  const tableOf = (plane: number): Samples => tables[plane % format.parallel]!;
  for (const table of tables) table.set(contents);
  let latest: { input: Planes; output: Planes } = { input: [], output: [] };

  const corrector = frameModel(links, {
    frame({ planes }) {
      const output = planes.map(({ length }) => newSamples(format.bits, length));
      planes.forEach((plane, index) => lookUp(tableOf(index), plane, output[index]!));
      latest = { input: planes, output };
      return { planes: output };
    },
    onWrite({ address, data, port = 0 }, _, beatsSent) {
      const entry = address - tableOffset;
      if (entry < 0 || entry >= contents.length) return;
      tables[port]![entry] = data & (contents.length - 1);
      if (beatsSent === undefined) return;
      // The last beat that was sent still waits at the input for the next, so it too is changed.
      latest.input.forEach((plane, index) => {
        lookUp(
          tableOf(index),
          plane,
          latest.output[index]!,
          planeLength(format, index, beatsSent - 1),
        );
      });
    },
  });
  // So that the registers read back what the RAMs hold at power-up.
  links.buses.forEach((_, port) => {
    corrector.push(contents.map((value, entry) => writeRegister(tableOffset + entry, value, port)));
  });
  return corrector;
}
