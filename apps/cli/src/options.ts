import { InvalidArgumentError, Option, type Command } from 'commander';

/** A `--config` or a `--set`. They are kept in one list, because the later wins. */
export type Setting = { readonly file: string } | { readonly assignment: string };

export const buses = ['native', 'axi'] as const;

export type Bus = (typeof buses)[number];

export interface ConfigOptions {
  readonly preset?: string;
  readonly settings?: readonly Setting[];
  readonly bus?: Bus;
}

export const simulators = ['rtl', 'icarus', 'verilator'] as const;

export type SimulatorName = (typeof simulators)[number];

/** Adds the options that choose a core's parameters. */
export function withConfig(command: Command): Command {
  const settings: Setting[] = [];
  command.setOptionValue('settings', settings);
  return command
    .optionsGroup('Parameters (a preset comes first; after that, the later wins):')
    .option('--preset <name>', 'start from a named set of parameters')
    .option('--config <file>', "read parameters, as JSON or in the core's own format", (file) => {
      settings.push({ file });
    })
    .option('--set <key=value>', 'set one; a list takes commas, and @FILE reads a file', (text) => {
      settings.push({ assignment: text });
    })
    .optionsGroup('Options:');
}

export function busOption(): Option {
  const doc =
    "the core's own ports, or AXI4-Stream and AXI4-Lite (default: as --config says, or native)";
  return new Option('--bus <name>', doc).choices(buses);
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

export function seedOption(): Option {
  return new Option('--seed <n>', 'seed for everything that is random')
    .argParser(wholeNumber(0, 0xffff_ffff))
    .default(1);
}

export function effortOption(): Option {
  return new Option('--effort <level>', 'quick checks only the top of a large frame of video')
    .choices(['quick', 'full'])
    .default('full');
}

export function stallOption(byDefault: number): Option {
  const parse = (text: string): number => {
    if (/^[\d.]+$/.test(text) && Number(text) <= 0.99) return Number(text);
    throw new InvalidArgumentError('It must be a number from 0 to 0.99.');
  };
  return new Option('--stall <p>', 'chance of an idle or a stall on each clock')
    .argParser(parse)
    .default(byDefault);
}

/** The part, counted from 1, of a job that is split among machines. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export function parseShard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('It must be I/N with I from 1 to N, such as 2/4.');
}
