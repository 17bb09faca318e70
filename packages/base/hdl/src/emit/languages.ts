import type { Design } from '../graph/graph.js';
import { emitVerilog } from '../verilog/emit.js';
import { emitVhdl } from '../vhdl/emit.js';
import type { EmitOptions, HdlFile } from './modules.js';

export type Language = 'verilog' | 'vhdl';

/** A design in either language, a module a file, top first. */
export function emitHdl(design: Design, lang: Language, options: EmitOptions = {}): HdlFile[] {
  return { verilog: emitVerilog, vhdl: emitVhdl }[lang](design, options);
}

export { topNameProblem } from './modules.js';
