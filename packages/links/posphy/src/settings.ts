import { ParameterRefusal } from '@ip/common';
import type { ParamShape } from '@ip/core';
import type { Params } from './params.js';
import { valueFor } from './per-channel.js';

type ValueOf<Name extends keyof Params> = Exclude<Params[Name], readonly unknown[]>;

/** Where each parameter that does not always apply does. */
const needs: Partial<Record<keyof Params, string>> = {
  baseAddress: 'a level 2 A with addresses',
  sxMode: 'a level 3 source with addresses',
  parityMode: 'an Atlantic source with parity',
  parErrOnErr: 'a sink with parity',
  threshold: 'a FIFO',
  burst: 'a FIFO, or a turn that it can limit',
  remoteBurst: 'a link source with stpa or dtpa, or such a PHY sink with no FIFO',
  fixedBurst: 'A to be a source',
  commonBClock: 'a B port with bClock',
  bReset: "a B port on A's clock",
  fifoBytes: 'a FIFO',
  bParity: 'parity',
  bBaseAddress: 'a level 2 B',
  bThreshold: 'a B that is no Atlantic master',
  bBurst: 'a B that is no Atlantic master',
  bRemoteBurst: 'a B with a FIFO that is a link source or an Atlantic master source',
  bFixedBurst: 'a B that is a POS-PHY source',
};

/** Hands out parameters and notes which were asked for, so that none is silently ignored. */
export class Settings {
  private readonly used = new Set<string>();

  constructor(
    private readonly shape: ParamShape,
    private readonly params: Params,
  ) {}

  /** For a list, the value of one channel. */
  get<Name extends keyof Params>(name: Name, channel = 0): ValueOf<Name> {
    this.used.add(name);
    return valueFor<unknown>(
      name,
      this.params[name],
      channel,
      this.params.channels,
    ) as ValueOf<Name>;
  }

  refuse(name: keyof Params, found: unknown, rule: string, channel?: number): never {
    const isOneOfMany = channel !== undefined && this.params.channels > 1;
    const place = isOneOfMany ? ` for channel ${channel + 1}` : '';
    throw new ParameterRefusal(name, `found ${String(found)}${place}, but ${rule}`);
  }

  /** Refuses a parameter that is not at its default and that nothing asked for. */
  finish(): void {
    for (const name of Object.keys(needs) as (keyof Params)[]) {
      const value = this.params[name];
      if (this.used.has(name) || value === this.shape[name]?.default) continue;
      this.refuse(name, value, `it has no effect here: it needs ${needs[name]}`);
    }
  }
}
