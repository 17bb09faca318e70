import { clog2 } from '@ip/common';
import type { Attributes, MemoryGraph, MemoryWrite, Node, Update } from '../graph/graph.js';
import { siteForFaults } from '../graph/site.js';
import { addAssertion } from './assertions.js';
import type { Domain } from './domain.js';
import { currentDraft, fault, type ModuleDraft } from './draft.js';
import * as nodes from './nodes.js';
import { reg, registerNode } from './registers.js';
import {
  bool,
  uint,
  type Bool,
  type IntType,
  type Signal,
  type Type,
  type UInt,
  type Value,
} from './signal.js';
import { reader } from './wires.js';

export interface MemoryOptions<S extends Signal> {
  readonly type: Type<S>;
  readonly depth: number;
  /** Contents at power-up, padded with zeros. Without it, the memory starts as junk. */
  readonly initial?: readonly Value<S>[];
  /** Allows ports on different clocks. */
  readonly dualClock?: boolean;
  /**
   * It stands for a large memory chip in a bench, so it need not synthesize. It has no `initial`,
   * and a read on the clock that writes the word may give the new one.
   */
  readonly isExternal?: boolean;
  readonly attributes?: Attributes;
}

export interface MemoryAccess {
  readonly address: Value<UInt>;
  readonly enable?: Value<Bool>;
  /** By default, the one that the memory was declared in. */
  readonly domain?: Domain;
}

export interface MemoryRead extends MemoryAccess {
  /**
   * What is read from a word on the clock that writes it. `unspecified`, the default, costs no
   * logic on any device, and reads as junk in simulation.
   */
  readonly duringWrite?: 'old' | 'unspecified';
}

/** An array of words. Ports obey the `when` around them and their domain's enable. */
export class Memory<S extends Signal> {
  readonly addressType: IntType<false>;
  private readonly draft: ModuleDraft = currentDraft();
  private readonly writes: MemoryWrite[] = [];
  private readonly graph: MemoryGraph;

  constructor(
    name: string,
    private readonly options: MemoryOptions<S>,
    private readonly domain: Domain,
  ) {
    const { type, depth, dualClock = false, isExternal = false, attributes = {} } = options;
    if (!Number.isInteger(depth) || depth < 1) {
      throw new RangeError(`memory ${name} needs a depth of 1 or more, not ${depth}`);
    }
    const initial: bigint[] = [];
    this.addressType = uint(clog2(depth));
    this.graph = {
      name: this.draft.takeName(name),
      site: siteForFaults(),
      width: type.width,
      depth,
      initial: options.initial === undefined ? undefined : initial,
      dualClock,
      isExternal,
      attributes,
      writes: this.writes,
    };
    for (const word of options.initial ?? []) {
      const node = this.checked('initial word', type, word);
      if (node.op === 'const') initial.push(node.value);
      else this.complain('needs constants as its initial words');
    }
    if (initial.length > depth) this.complain(`has ${initial.length} initial words for ${depth}`);
    if (isExternal && options.initial !== undefined)
      this.complain('is external, so it has no initial words');
    if (type.width > 0) this.draft.memories.push(this.graph);
  }

  /** Of two writes to one word on one clock, the one declared later wins. */
  write(port: MemoryAccess & { readonly data: Value<S> }): void {
    const { address, enable, domain } = this.access(port);
    const data = this.checked('data', this.options.type, port.data);
    this.addWrite({ clocking: domain.clocking, enable, address, data, readBack: undefined });
  }

  /** The word, one clock later. It holds while `enable` is low, and powers up as `initial`. */
  read(port: MemoryRead & { readonly initial?: Value<S> }): S {
    const { address, enable, domain } = this.access(port);
    const collidesOn = port.duringWrite === 'old' ? undefined : domain.clocking.root;
    const updates = [{ when: enable, value: this.word(address, collidesOn) }];
    return reader(this.readRegister(domain, updates, port.initial), this.options.type);
  }

  /** A port of a true dual-port RAM. While it writes, it returns the new word. */
  readWrite(port: MemoryAccess & { readonly write: Value<Bool>; readonly data: Value<S> }): S {
    const { address, enable, domain } = this.access(port);
    const data = this.checked('data', this.options.type, port.data);
    const writing = nodes.allOf(enable, this.checked('write', bool, port.write));
    const readBack = this.readRegister(domain, [
      { when: enable, value: this.word(address, domain.clocking.root) },
      { when: writing, value: data },
    ]);
    this.addWrite({ clocking: domain.clocking, enable: writing, address, data, readBack });
    return reader(readBack, this.options.type);
  }

  /** The word at once, which means LUT RAM or flip-flops. */
  readAsync(port: MemoryAccess): S {
    return reader(this.word(this.access(port).address, undefined), this.options.type);
  }

  private addWrite(write: Omit<MemoryWrite, 'site'>): void {
    this.writes.push({ ...write, site: siteForFaults() });
  }

  private readRegister(domain: Domain, updates: Update[], initial?: unknown): Node & { op: 'reg' } {
    const simplified = updates.map(({ when, value }) => ({
      when: when?.op === 'const' && when.value === 1n ? undefined : when,
      value,
    }));
    const name = `${this.graph.name}_read`;
    const spec = reg<Signal>(this.options.type, { initial });
    return registerNode(name, spec, domain.clocking, {}, simplified);
  }

  private word(address: Node, collidesOn: string | undefined): Node {
    const { graph: memory, draft: owner } = this;
    return { op: 'read', memory, collidesOn, width: memory.width, args: [address], owner };
  }

  private access(port: MemoryAccess): { address: Node; enable: Node; domain: Domain } {
    if (currentDraft() !== this.draft) this.complain(`is used from ${currentDraft().path}`);
    const { domain = this.domain } = port;
    const { name, depth } = this.graph;
    const address = this.checked('address', this.addressType, port.address);
    const enable = bool.signalOf(this.checked('enable', bool, port.enable ?? true));

    const isInside = this.addressType.signalOf(address).le(depth - 1);
    addAssertion(domain, isInside.or(enable.not()), `address past the ${depth} words of ${name}`);
    return { address, enable: nodes.allOf(this.draft.condition, enable.node), domain };
  }

  private checked(role: string, type: Type, value: unknown): Node {
    return type.nodeOf(value, (problem) =>
      this.complain(`needs ${type.toString()} as its ${role} but ${problem}`),
    );
  }

  private complain(problem: string): void {
    fault(`${this.draft.path}.${this.graph.name} ${problem}`);
  }
}
