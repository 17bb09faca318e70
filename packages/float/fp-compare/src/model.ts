import { asBit, floatCompare } from '@ip/float';
import type { CompareConfig, CompareOperands, statusPorts } from './params.js';

export type CompareResults = Readonly<
  Partial<Record<(typeof statusPorts)[number] | 'flags', bigint>>
>;

export function compute(config: CompareConfig, { dataa, datab }: CompareOperands): CompareResults {
  const { order, flags } = floatCompare(config, dataa, datab);
  return {
    aeb: asBit(order === 'equal'),
    aneb: asBit(order !== 'equal'),
    agb: asBit(order === 'greater'),
    ageb: asBit(order === 'greater' || order === 'equal'),
    alb: asBit(order === 'less'),
    aleb: asBit(order === 'less' || order === 'equal'),
    unordered: asBit(order === 'unordered'),
    flags: BigInt(flags),
  };
}
