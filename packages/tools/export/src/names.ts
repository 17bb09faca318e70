import { quoted, Refusal } from '@ip/common';
import { topNameProblem } from '@ip/hdl';

/** Endings that make the name of another design unit from a top's. */
const endings = { tb: 'testbench', component: 'VHDL package', depuncturer: 'depuncturer' };

/** The VHDL component and template are written for a Verilog core too, and must hide none. */
const vhdlNames = ['ieee', 'work', 'std_logic', 'std_logic_vector'];

function problemOf(name: string): string | undefined {
  const lower = name.toLowerCase();
  if (vhdlNames.includes(lower)) return 'would hide a name that VHDL needs';
  const [ending, unit] = Object.entries(endings).find(([end]) => lower.endsWith(`_${end}`)) ?? [];
  if (ending === undefined) return undefined;
  return `ends in _${ending}, and so could clash with the ${unit} of another core`;
}

/** Refuses a name that some generated file could not have, or that another core's might. */
export function checkTopName(name: string): void {
  const problem = topNameProblem(name) ?? problemOf(name);
  if (problem !== undefined) throw new Refusal(`the module name ${quoted(name)} ${problem}`);
}
