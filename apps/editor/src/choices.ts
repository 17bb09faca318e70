/** How the user gave one parameter. The first two are `--set key=TEXT` and `--set key=@FILE`. */
export type Setting =
  | { readonly text: string }
  | { readonly file: string; readonly bytes: Uint8Array }
  | { readonly value: unknown };

/** What the user chose, not yet checked. */
export interface Choices {
  readonly preset?: string;
  readonly settings: ReadonlyMap<string, Setting>;
}

/** The options of `generate` that are one of some words. The first word is the default. */
export const outputWords = {
  lang: { verilog: 'Verilog-2001', vhdl: 'VHDL-2008' },
} as const;

export type OutputOptions = { readonly name?: string } & {
  readonly [Key in keyof typeof outputWords]?: keyof (typeof outputWords)[Key];
};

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
