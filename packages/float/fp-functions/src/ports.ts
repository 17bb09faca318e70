import { range } from '@ip/common';
import { bitPorts, fixedPort, mapPorts, oneBit, operatorPorts, portWidth } from '@ip/float';
import { roundingPort, statusOutputs } from '@ip/float';
import type { Encodings, OperatorConfig, OperatorPorts, Signature } from '@ip/float';
import { bool, inBundle, input, output, uint } from '@ip/hdl';
import { functions, isComparison, isConversion, isRunningSum } from './functions.js';
import type { Computation } from './params.js';

/** The inputs that hold the function's numbers. */
export function operandNames({ function: name, dimension }: Computation): readonly string[] {
  if (dimension !== undefined) return range(dimension).flatMap((at) => [`a${at}`, `b${at}`]);
  return isConversion(name) ? ['a'] : functions[name].operands;
}

function otherInputs({ function: name, selectPort, scaleWidth }: Computation): Encodings {
  if (isRunningSum(name)) return bitPorts(['acc'], { ...oneBit, fallback: 1n });
  if (selectPort !== undefined) return bitPorts([selectPort]);
  if (scaleWidth === undefined) return {};
  return { c: fixedPort({ width: scaleWidth, fractionWidth: 0, signed: true }) };
}

function resultsOf({ function: name, select, target }: Computation): Encodings {
  if (isComparison(name)) return { q: oneBit };
  if (name === 'complexMultiply') return { q: target, r: target };
  return select === false ? { q: target, s: target } : { q: target };
}

export function signatureOf(computation: Computation): Signature {
  const { source, rules, flags } = computation;
  const numbers = Object.fromEntries(operandNames(computation).map((name) => [name, source]));
  return {
    clock: 'clk',
    clear: 'areset',
    enable: computation.clockEnable ? 'en' : undefined,
    inputs: { ...numbers, ...otherInputs(computation), ...roundingPort(rules) },
    outputs: { ...resultsOf(computation), ...statusOutputs([], { statusPorts: [], flags }) },
  };
}

/** Pins in no bundle, which a bus wrapper leaves alone. */
function loosePorts({ enable, inputs, outputs }: Signature): OperatorPorts {
  return {
    ...(enable === undefined ? {} : { [enable]: input(bool) }),
    ...mapPorts(inputs, (encoding) => input(uint(portWidth(encoding)))),
    ...mapPorts(outputs, (encoding) => output(uint(portWidth(encoding)))),
  };
}

export function portsOf({ termValid }: Computation, operator: OperatorConfig): OperatorPorts {
  // Between beats a wrapper drives zeros, and `acc` at 0 would drop a running sum.
  if (termValid === false) return loosePorts(operator.signature);
  const ports = operatorPorts(operator, { isPure: true });
  if (termValid === undefined) return ports;
  return { ...ports, valid: inBundle({ bundle: 'operands', role: 'valid' }, input(bool)) };
}
