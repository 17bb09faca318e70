import { quoted, Refusal } from '@ip/common';

/** How the user gave one parameter. The first two are `--set key=TEXT` and `--set key=@FILE`. */
export type Setting =
  | { readonly text: string }
  | { readonly file: string; readonly bytes: Uint8Array }
  | { readonly value: unknown };

export const buses = { native: "the core's own", axi: 'AXI4' } as const;
export const languages = { verilog: 'Verilog-2001', vhdl: 'VHDL-2008' } as const;

export type Bus = keyof typeof buses;

/** What the user chose, not yet checked. */
export interface Choices {
  readonly preset?: string;
  readonly bus?: Bus;
  readonly settings: ReadonlyMap<string, Setting>;
}

/** The options of `generate`. */
export interface OutputOptions {
  readonly name?: string;
  readonly lang?: keyof typeof languages;
}

/** All that a link holds. */
export interface Configuration {
  readonly choices: Choices;
  readonly output: OutputOptions;
}

/** What every job is about. */
export interface Subject {
  readonly coreId: string;
  readonly choices: Choices;
  /** The user's input; with none, the core's own stimulus is used. */
  readonly files: readonly File[];
}

export function withSetting(choices: Choices, name: string, setting?: Setting): Choices {
  const settings = new Map(choices.settings);
  if (setting === undefined) settings.delete(name);
  else settings.set(name, setting);
  return { ...choices, settings };
}

/** The word, if it is a key of `known`. The refusal completes a sentence about it. */
export function wordAmong<Word extends string>(known: Record<Word, string>, word: string): Word {
  if (Object.hasOwn(known, word)) return word as Word;
  throw new Refusal(`is ${quoted(word)}, not one of ${Object.keys(known).join(', ')}`);
}
