import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal, quoted } from '@ip/common';
import { withScratchFolder } from './scratch.js';

export interface SourceFile {
  /** A plain file name, such as `fir.v`. */
  readonly name: string;
  readonly text: string;
}

// Names reach Yosys scripts, makefiles and the command lines that the tools build for themselves.
const moduleName = /^[A-Za-z_]\w{0,199}$/;
const fileName = /^\w[\w.-]{0,243}$/;
const extensions = { Verilog: '.v', VHDL: '.vhd' };

type Language = keyof typeof extensions;

function checkNames(sources: readonly SourceFile[], top: string, language: Language): void {
  const extension = extensions[language];
  if (!moduleName.test(top)) {
    throw new Refusal(
      `the top module is named ${quoted(top)}; use up to 200 letters, digits and _, with no digit first`,
    );
  }
  if (sources.length === 0) throw new Refusal(`no ${language} files were given`);
  const seen = new Set<string>();
  for (const { name } of sources) {
    if (!fileName.test(name) || !name.endsWith(extension)) {
      throw new Refusal(
        `a ${language} file is named ${quoted(name)}; use a plain name of letters, digits, _, - and . that ends in ${extension}`,
      );
    }
    // Some file systems ignore case.
    if (seen.has(name.toLowerCase())) {
      throw new Refusal(`two ${language} files are named ${quoted(name)}`);
    }
    seen.add(name.toLowerCase());
  }
}

/** Checks the names, writes the sources to a scratch folder, and runs `work` on that. */
export async function withSources<T>(
  sources: readonly SourceFile[],
  top: string,
  work: (folder: string, files: string[]) => Promise<T>,
  language: Language = 'Verilog',
): Promise<T> {
  checkNames(sources, top, language);
  const files = sources.map(({ name }) => name);
  return withScratchFolder(async (folder) => {
    for (const { name, text } of sources) {
      await writeFile(join(folder, name), text.replace(/^\uFEFF/, ''));
    }
    return work(folder, files);
  });
}
