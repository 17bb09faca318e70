import { withSign } from '@ip/float';
import type { AbsConfig, AbsOperands, Status } from './params.js';

export type AbsResults = Readonly<{ result: bigint } & Partial<Record<Status, bigint>>>;

export function compute({ format, statusPorts }: AbsConfig, operands: AbsOperands): AbsResults {
  const carried = statusPorts.map((name) => [name, operands[`${name}_in`]] as const);
  return { ...Object.fromEntries(carried), result: withSign(format, false, operands.data) };
}
