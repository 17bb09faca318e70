import type { Net, Netlist } from '@ip/hdl';
import type { Clocks } from './clocks.js';

const pieceLength = 1 << 16;
/** A time unit is a nanosecond, in ten steps so that a clock of odd period can fall halfway. */
const stepsPerUnit = 10;

interface Scope {
  readonly variables: string[];
  readonly children: Map<string, Scope>;
}

/** Short codes from the printable characters. */
function codeFor(index: number): string {
  const last = String.fromCharCode(33 + (index % 94));
  return index < 94 ? last : codeFor(Math.floor(index / 94) - 1) + last;
}

function declare(top: Scope, path: string, width: number, code: string): void {
  const names = path.split('.');
  let scope = top;
  for (const name of names.slice(0, -1)) {
    if (!scope.children.has(name)) scope.children.set(name, { variables: [], children: new Map() });
    scope = scope.children.get(name)!;
  }
  const range = width > 1 ? ` [${width - 1}:0]` : '';
  scope.variables.push(`$var wire ${width} ${code} ${names.at(-1)}${range} $end\n`);
}

function scopeText(name: string, { variables, children }: Scope): string {
  const inner = [...children].map(([child, scope]) => scopeText(child, scope));
  return `$scope module ${name} $end\n${variables.join('')}${inner.join('')}$upscope $end\n`;
}

/** Writes a value change dump. What is poked after an edge shows at the time of that edge. */
export class VcdWriter {
  private readonly nets = new Map<Net, { code: string; value?: bigint }>();
  private readonly clockCodes: ReadonlyMap<string, string>;
  private text: string;
  private writtenStep = -1;

  constructor(
    netlist: Netlist,
    private readonly clocks: Clocks,
    private readonly valueOf: (net: Net) => bigint,
    private readonly sink: (text: string) => void,
  ) {
    const top: Scope = { variables: [], children: new Map() };
    this.clockCodes = new Map(clocks.names.map((name, index) => [name, codeFor(index)]));
    for (const [name, code] of this.clockCodes) declare(top, name, 1, code);
    for (const { name, net } of netlist.signals) {
      const variable = this.nets.get(net) ?? {
        code: codeFor(clocks.names.length + this.nets.size),
      };
      this.nets.set(net, variable);
      declare(top, name, net.width, variable.code);
    }
    this.text = `$timescale 100ps $end\n${scopeText(netlist.name, top)}$enddefinitions $end\n`;
    for (const code of this.clockCodes.values()) this.change(0, `0${code}`);
  }

  /** Writes the signals as they stand at `time`. */
  sample(time: number): void {
    for (const [net, variable] of this.nets) {
      const value = this.valueOf(net);
      if (value === variable.value) continue;
      variable.value = value;
      const digits = net.width === 1 ? `${value}` : `b${value.toString(2)} `;
      this.change(time * stepsPerUnit, digits + variable.code);
    }
    if (this.text.length >= pieceLength) this.flush();
  }

  /** Writes what the clocks do after `time`, up to and including the next instant. */
  passTime(time: number, instant: number): void {
    const changes = [...this.clockCodes].flatMap(([name, code]) => {
      const period = this.clocks.periodOf(name);
      const edges = this.clocks.edgesBy(time, name);
      const rise = { at: (edges + 1) * period, text: `1${code}` };
      return edges === 0 ? [rise] : [{ at: (edges + 0.5) * period, text: `0${code}` }, rise];
    });
    for (const { at, text } of changes.sort((a, b) => a.at - b.at)) {
      if (at > time && at <= instant) this.change(at * stepsPerUnit, text);
    }
  }

  flush(): void {
    if (this.text !== '') this.sink(this.text);
    this.text = '';
  }

  private change(step: number, text: string): void {
    if (step !== this.writtenStep) this.text += `#${step}\n`;
    this.writtenStep = step;
    this.text += `${text}\n`;
  }
}
