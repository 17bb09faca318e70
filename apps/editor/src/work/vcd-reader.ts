import type { Changes } from '../waves/recording.js';

/** Picks some signals out of a value change dump as the built-in simulator writes it. */
export class VcdReader {
  /** The latest time so far. */
  time = 0;
  private readonly scopes: string[] = [];
  private readonly byCode = new Map<string, Changes>();
  private readonly byPath = new Map<string, Changes>();

  /** A path leaves out the top module, as in `dut.data`. */
  constructor(private readonly paths: ReadonlySet<string>) {}

  changesOf(path: string): Changes | undefined {
    return this.byPath.get(path);
  }

  /** Takes whole lines. */
  push(text: string): void {
    for (const line of text.split('\n')) {
      if (line.startsWith('#')) this.time = Number(line.slice(1));
      else if (line.startsWith('$')) this.declare(line.split(' '));
      else if (!line.startsWith('b')) this.change(line.slice(1), line.slice(0, 1));
      else this.change(line.slice(line.indexOf(' ') + 1), line.slice(1, line.indexOf(' ')));
    }
  }

  private declare([keyword, , scope, code, name]: string[]): void {
    if (keyword === '$scope') this.scopes.push(scope!);
    if (keyword === '$upscope') this.scopes.pop();
    const path = [...this.scopes.slice(1), name].join('.');
    if (keyword !== '$var' || !this.paths.has(path)) return;
    if (!this.byCode.has(code!)) this.byCode.set(code!, { times: [], values: [] });
    this.byPath.set(path, this.byCode.get(code!)!);
  }

  private change(code: string, digits: string): void {
    const changes = this.byCode.get(code);
    if (changes === undefined) return;
    const at = changes.times.length - Number(changes.times.at(-1) === this.time);
    changes.times[at] = this.time;
    changes.values[at] = BigInt(`0b${digits}`);
  }
}
