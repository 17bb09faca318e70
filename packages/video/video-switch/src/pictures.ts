import { counted, range, Refusal } from '@ip/common';
import { checkAlike, picturePackets, setGo, testChart, writeRegister } from '@ip/video';
import type { PictureSupport } from '@ip/video';
import { routeAddress, type SwitchConfig } from './params.js';

const rules = { samplings: ['444', '422', '420'] } as const;

/** The input that reaches the one output that is written. */
const chosenInput = ({ routes }: SwitchConfig): number => routes?.[0] ?? 0;

export const pictures: PictureSupport<SwitchConfig> = {
  implied: (formats, usual) => ({ ...usual, inputs: Math.max(formats.length, 2) }),
  input: () => rules,
  setup: ({ routes }) => [
    ...(routes === undefined ? [writeRegister(routeAddress(0), 1)] : []),
    setGo(true),
  ],

  feed(config, files) {
    const port = chosenInput(config);
    if (files.length <= port || files.length > config.inputs) {
      const needs = `dout_0 takes input ${port}, and the switch has ${counted(config.inputs, 'input')}`;
      throw new Refusal(`found ${counted(files.length, 'input file')}, but ${needs}`);
    }
    const { format } = config.links.inputs[port]!;
    checkAlike(files, format, rules);
    // A simulation needs a row for each input to go on, and an access gives one to the unused too.
    return [...picturePackets(files[port]!, format, { ...rules, port }), setGo(true)];
  },

  charts(config) {
    const chart = testChart(config.links.inputs[0]!.format, rules);
    return range(chosenInput(config) + 1).map(() => chart);
  },
};
