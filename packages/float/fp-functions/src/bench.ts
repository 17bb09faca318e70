import type { Harness } from '@ip/bench';
import type { Wrapper } from '@ip/core';
import { connectOperator, withSign, type OperatorPorts, type OperatorState } from '@ip/float';
import type { Bool, Outside, Wire } from '@ip/hdl';
import type { FunctionConfig } from './config.js';

function stateOf({ termValid, format, rounding }: FunctionConfig): OperatorState | undefined {
  if (termValid === undefined) return undefined;
  // The one zero that changes no sum, not even the sign of another zero.
  const zero = withSign(format, rounding !== 'down', 0n);
  return {
    idle: termValid ? {} : { acc: 1n, a: zero, b: 0n, rm: 0n },
    startsAnew: ({ acc }) => acc!.msb.not(),
  };
}

export function connect(
  h: Harness,
  dut: Outside<OperatorPorts>,
  config: FunctionConfig,
  wrapper?: Wrapper,
): void {
  const enters = connectOperator(h, dut, config.operator, wrapper, stateOf(config));
  (dut.valid as Wire<Bool> | undefined)?.set(enters);
}
