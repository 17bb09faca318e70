import type { Clocking } from '../graph/graph.js';
import * as nodes from './nodes.js';
import { Bool, bool } from './signal.js';

/** A clock, with the reset and the enable of the registers on it. */
export class Domain {
  constructor(readonly clocking: Clocking) {}

  /** High during reset, whatever the polarity of the pin. */
  get inReset(): Bool {
    const { reset } = this.clocking;
    if (reset === undefined) return bool.of(false);
    return new Bool(reset.activeLow ? nodes.not(reset.node) : reset.node);
  }

  /** High on the clocks on which the domain's registers move. */
  get enabled(): Bool {
    return new Bool(nodes.allOf(this.clocking.enable));
  }

  /** The same clock with another reset, which is active high. */
  withReset(active: Bool, { async = false }: { async?: boolean } = {}): Domain {
    const reset = { node: bool.of(active).node, activeLow: false, async };
    return new Domain({ ...this.clocking, reset });
  }

  get hasReset(): boolean {
    return this.clocking.reset !== undefined;
  }

  /** The same clock, with no reset. */
  withoutReset(): Domain {
    return new Domain({ ...this.clocking, reset: undefined });
  }

  /** The same domain, whose registers also take their reset values at power-up. It needs no reset. */
  withResetAtPowerUp(): Domain {
    return new Domain({ ...this.clocking, resetsAtPowerUp: true });
  }

  /** The same clock, with registers, memories and instances frozen while `enable` is low. */
  withEnable(enable: Bool): Domain {
    const { node } = this.enabled.and(enable);
    const isAlways = node.op === 'const' && node.value === 1n;
    return new Domain({ ...this.clocking, enable: isAlways ? undefined : node });
  }

  get hasEnable(): boolean {
    return this.clocking.enable !== undefined;
  }

  /** The same clock and reset, moving on every clock. */
  withoutEnable(): Domain {
    return new Domain({ ...this.clocking, enable: undefined });
  }

  /** Whether both run on the same clock, so that values pass freely between them. */
  sharesClockWith(other: Domain): boolean {
    return this.clocking.root === other.clocking.root;
  }
}
