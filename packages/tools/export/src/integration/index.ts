import { quoted, Refusal } from '@ip/common';
import type { ConfiguredCore, GeneratedFile } from '@ip/core';
import { portsOf, type Design } from '@ip/hdl';
import { checkTopName } from '../names.js';
import { cHeader } from './c-header.js';
import { crossingPaths } from './crossing-paths.js';
import { blackBox, vhdlComponent } from './declarations.js';
import { platformDesignerComponent } from './platform-designer.js';
import { fileList, fuseSocCore } from './projects.js';
import { report } from './report.js';
import { sdcFile } from './sdc.js';
import type { Subject } from './subject.js';
import { svdFile } from './svd.js';
import { instantiationTemplate, vhdlTemplate } from './template.js';
import { xdcFile } from './xdc.js';

export { bundlesOf, type Bundle } from './subject.js';
export { instantiationTemplate, vhdlTemplate };

export interface IntegrationOptions {
  /** The top module's. */
  readonly name: string;
  readonly lang: 'verilog' | 'vhdl';
  /** The paths of the files in `rtl/`, in the order in which they compile, and of those in `tb/`. */
  readonly sources: readonly string[];
  /** Saves elaborating it. Only a core whose ports are not all on one clock needs it. */
  readonly design?: Design;
}

/** A file list has no quoting that all tools accept, so what would need it is refused. */
function checkNames({ name, sources }: IntegrationOptions): void {
  checkTopName(name);
  const odd = sources.find((path) => !/^(rtl|tb)\/[\w.-]+$/.test(path));
  if (odd === undefined) return;
  const rule = 'must be in rtl/ or tb/, and be named with letters, digits, _, . and - alone';
  throw new Refusal(`the source ${quoted(odd)} ${rule}`);
}

/** The files that bring a generated core into other tools. All lie beside `rtl/` and `tb/`. */
export function integrationFiles(
  core: ConfiguredCore,
  options: IntegrationOptions,
): GeneratedFile[] {
  checkNames(options);
  const { name, lang, sources, design } = options;
  const ports = design?.top.ports ?? portsOf(core.module(name), undefined);
  const mayCross = new Set(ports.map(({ root }) => root)).size > 1;
  const crossings = mayCross ? crossingPaths(design ?? core.design(name)) : [];
  const maps = core.declaration.registerMaps?.(core.config) ?? [];
  const subject: Subject = {
    core,
    name,
    lang,
    ports,
    rtl: sources.filter((path) => path.startsWith('rtl/')),
    testbench: sources.filter((path) => path.startsWith('tb/')),
    hasConstraints: crossings.length > 0,
  };
  return [
    instantiationTemplate(core, name),
    vhdlTemplate(core, name),
    blackBox(subject),
    vhdlComponent(subject),
    fileList(subject),
    fuseSocCore(subject),
    platformDesignerComponent(subject),
    ...(subject.hasConstraints ? [sdcFile(subject, crossings), xdcFile(subject, crossings)] : []),
    ...maps.flatMap((map) => [cHeader(subject, map), svdFile(subject, map)]),
    report(subject, crossings, maps),
  ];
}
