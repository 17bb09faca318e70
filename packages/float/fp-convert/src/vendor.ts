import { ParameterRefusal } from '@ip/common';
import { defineVendorInterface, portWidth, vendorControlPorts } from '@ip/float';
import { vendorStatusPorts, vendorWord } from '@ip/float';
import { operations, statusPorts, type ConvertConfig, type ConvertParams } from './params.js';

const parameters = {
  operation: 'INT2FLOAT',
  rounding: 'TO_NEAREST',
  width_data: 32,
  width_result: 32,
  width_int: 32,
  width_exp_input: 8,
  width_man_input: 23,
  width_exp_output: 8,
  width_man_output: 23,
};

type Instance = typeof parameters;

/** `intToFloat` is INT2FLOAT. */
const spelling = (operation: string): string => operation.replace('To', '2').toUpperCase();

function requireWidth(instance: Instance, name: keyof Instance, width: number): void {
  if (instance[name] === width) return;
  const reason = `found ${instance[name]}, but with the other widths it must be ${width}`;
  throw new ParameterRefusal(name, reason);
}

function coreParams(instance: Instance): Partial<ConvertParams> {
  const operation = vendorWord('operation', instance.operation, operations, spelling);
  const { width_exp_input, width_man_input, width_exp_output, width_man_output } = instance;
  const [fromFloat, toFloat] = [operation.startsWith('float'), operation.endsWith('Float')];
  if (fromFloat) requireWidth(instance, 'width_data', 1 + width_exp_input + width_man_input);
  if (toFloat) requireWidth(instance, 'width_result', 1 + width_exp_output + width_man_output);

  const shared = {
    operation,
    exponentWidth: fromFloat ? width_exp_input : width_exp_output,
    mantissaWidth: fromFloat ? width_man_input : width_man_output,
    clockEnable: true,
    asyncClear: true,
  };
  if (fromFloat && toFloat) {
    return {
      ...shared,
      outputExponentWidth: width_exp_output,
      outputMantissaWidth: width_man_output,
    };
  }
  const fixedWidth = fromFloat ? instance.width_result : instance.width_data;
  if (/int/i.test(operation)) requireWidth(instance, 'width_int', fixedWidth);
  return { ...shared, fixedWidth, fractionWidth: fixedWidth - instance.width_int };
}

function instanceOf({ operation, source, target, ...word }: ConvertConfig): Partial<Instance> {
  return {
    operation: spelling(operation),
    width_data: portWidth(source),
    width_result: portWidth(target),
    ...(word.fixedWidth !== undefined && {
      width_int: word.fixedWidth - (word.fractionWidth ?? 0),
    }),
    ...(source.kind === 'float' && {
      width_exp_input: source.format.exponentWidth,
      width_man_input: source.format.mantissaWidth,
    }),
    ...(target.kind === 'float' && {
      width_exp_output: target.format.exponentWidth,
      width_man_output: target.format.mantissaWidth,
    }),
  };
}

export const vendor = defineVendorInterface({
  name: 'altfp_convert',
  parameters,
  ports: {
    ...vendorControlPorts,
    dataa: { direction: 'input', width: 'width_data' },
    result: { direction: 'output', width: 'width_result' },
    ...vendorStatusPorts(statusPorts),
  },
  coreParams,
  instanceOf,
  unused({ operation }) {
    if (operation === 'FLOAT2FLOAT') return ['width_int'];
    const side = operation.startsWith('FLOAT') ? 'output' : 'input';
    return [`width_exp_${side}`, `width_man_${side}`];
  },
});
