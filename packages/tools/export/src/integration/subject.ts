import type { ConfiguredCore, GeneratedFile } from '@ip/core';
import type { BundleDescription, Port } from '@ip/hdl';

/** What every integration file is written from. Paths are below the output folder. */
export interface Subject {
  readonly core: ConfiguredCore;
  readonly name: string;
  readonly lang: 'verilog' | 'vhdl';
  readonly ports: readonly Port[];
  /** In the order in which they compile. */
  readonly rtl: readonly string[];
  /** The testbench and the files that it reads. */
  readonly testbench: readonly string[];
  /** Whether there are an SDC and an XDC file. */
  readonly hasConstraints: boolean;
}

export interface Bundle extends BundleDescription {
  readonly name: string;
  readonly ports: readonly Port[];
}

/** The bundles among a module's ports that describe themselves. */
export function bundlesOf(ports: readonly Port[]): Bundle[] {
  const descriptions = new Map<string, BundleDescription>();
  for (const { member } of ports) {
    if (member?.description !== undefined) descriptions.set(member.bundle, member.description);
  }
  return Array.from(descriptions, ([name, description]) => ({
    ...description,
    name,
    ports: ports.filter(({ member }) => member?.bundle === name),
  }));
}

export function fileOf(path: string, lines: readonly string[]): GeneratedFile {
  return { path, text: `${lines.join('\n')}\n` };
}
