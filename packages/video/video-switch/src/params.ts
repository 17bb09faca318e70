import type { RegisterMap } from '@ip/avalon';
import { counted, ParameterRefusal, range, type Random } from '@ip/common';
import { flag, int, type ParamsOf } from '@ip/core';
import { alphaBits, alphaFormat, controlMap, numberList, planeParams } from '@ip/video';
import { randomPlaneParams, streamFormat } from '@ip/video';
import type { goAndStatus, Links, StreamFormat, StreamLink } from '@ip/video';

const maxPorts = 12;

export const params = {
  ...planeParams,
  inputs: int({ min: 1, max: maxPorts, default: 2, doc: 'Input streams' }),
  outputs: int({ min: 1, max: maxPorts, default: 2, doc: 'Output streams' }),
  routes: numberList({
    doc: 'The input that output 0, 1 and so on takes after reset; by default none',
    length: { min: 1, max: maxPorts },
    range: { min: 0, max: maxPorts - 1 },
  }),
  alphaEnabled: flag({ default: false, doc: 'Adds a stream of alpha beside each of video' }),
  alphaBits,
};

export type SwitchParams = ParamsOf<typeof params>;

export const outputSwitchAddress = 2;

export const routeAddress = (output: number): number => 3 + output;

const outputSwitch = {
  offset: outputSwitchAddress,
  doc: 'Loads the routes without the help of Go',
  fields: {
    pending: { access: 'readWrite', doc: 'Write 1 to stop, load and go on; it then clears itself' },
  },
} as const;

interface RouteRegisters {
  readonly offset: number;
  readonly count: number;
  readonly doc: string;
  readonly fields: {
    readonly inputs: { width: number; access: 'readWrite'; reset: number[]; doc: string };
  };
}

export interface SwitchConfig extends SwitchParams {
  readonly map: RegisterMap<
    typeof goAndStatus & { outputSwitch: typeof outputSwitch; route: RouteRegisters }
  >;
  /** On each side, any alpha streams follow those of video in the same order. */
  readonly links: Links;
}

function checkRoutes({ routes = [], inputs, outputs }: SwitchParams): void {
  const refusal = (problem: string): Error => new ParameterRefusal('routes', problem);
  if (routes.length > outputs) {
    throw refusal(`found ${routes.length} values for ${counted(outputs, 'output')}`);
  }
  routes.forEach((input, output) => {
    if (input >= inputs) throw refusal(`found ${input}, but the last input is ${inputs - 1}`);
    if (routes.indexOf(input) < output) throw refusal(`input ${input} can go to only one output`);
  });
}

export function derive(p: SwitchParams): SwitchConfig {
  checkRoutes(p);
  const { routes = [] } = p;
  const reset = range(p.outputs).map((output) => (output in routes ? 1 << routes[output]! : 0));
  const route: RouteRegisters = {
    offset: routeAddress(0),
    count: p.outputs,
    doc: 'One for each output, loaded while the switch is stopped',
    fields: {
      inputs: {
        width: p.inputs,
        access: 'readWrite',
        reset,
        doc: 'Bit n picks input n; 0 is none',
      },
    },
  };
  const map = controlMap(16, { outputSwitch, route });

  const [video, alpha] = [
    streamFormat(p),
    alphaFormat(p.alphaBits, p.alphaEnabled, 'alphaEnabled'),
  ];
  const numbered = (prefix: string, count: number, format?: StreamFormat): StreamLink[] =>
    format === undefined
      ? []
      : range(count).map((index) => ({ name: `${prefix}_${index}`, format }));
  return {
    ...p,
    map,
    links: {
      inputs: [...numbered('din', p.inputs, video), ...numbered('alpha_in', p.inputs, alpha)],
      outputs: [...numbered('dout', p.outputs, video), ...numbered('alpha_out', p.outputs, alpha)],
      buses: [{ name: 'control_av', map, triggers: [0, outputSwitchAddress] }],
    },
  };
}

export function randomParams(random: Random): Partial<SwitchParams> {
  const inputs = random.int(1, 4);
  return {
    ...randomPlaneParams(random),
    inputs,
    outputs: random.int(1, 4),
    ...(random.chance(0.5) && { routes: [random.int(0, inputs - 1)] }),
    ...(random.chance(0.5) && { alphaEnabled: true, alphaBits: random.pick([2, 4, 8]) }),
  };
}
