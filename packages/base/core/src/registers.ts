export interface MappedField {
  readonly name: string;
  /** Its lowest bit. */
  readonly offset: number;
  readonly width: number;
  readonly signed: boolean;
  readonly access:
    'readWrite' | 'readOnly' | 'writeOnly' | 'writeOneToClear' | 'pulse' | 'constant';
  /** Its value after reset, in each register of the array. Empty where reset gives it none. */
  readonly resets: readonly bigint[];
  readonly doc: string;
}

export interface MappedRegister {
  readonly name: string;
  /** Its address in words. */
  readonly offset: number;
  readonly isArray: boolean;
  readonly count: number;
  /** Words from one register of the array to the next. */
  readonly stride: number;
  readonly fields: readonly MappedField[];
  readonly doc: string;
}

/** The registers on one bus. What `defineRegisterMap` of `@ip/avalon` returns is one. */
export interface AddressMap {
  readonly name: string;
  readonly dataWidth: number;
  /** The bits of a word address that reaches every register. */
  readonly addressWidth: number;
  readonly layout: readonly MappedRegister[];
}
