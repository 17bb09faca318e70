export const synthTargets = ['ice40', 'ecp5', 'xc7', 'cyclonev', 'gowin'] as const;

export type SynthTarget = (typeof synthTargets)[number];

export interface Area {
  luts: number;
  ffs: number;
  dsps: number;
  rams: number;
}

interface Family {
  /** The Yosys command: it flattens, and adds no I/O buffers, since a core sits inside a chip. */
  readonly command: string;
  /** What each type of cell uses. An empty entry is a known cell that counts as nothing. */
  readonly costs: readonly (readonly [types: RegExp, uses: Partial<Area>])[];
}

export const families: Record<SynthTarget, Family> = {
  ice40: {
    command: 'synth_ice40',
    costs: [
      [/^SB_LUT4$/, { luts: 1 }],
      [/^SB_DFF/, { ffs: 1 }],
      [/^SB_RAM40_4K/, { rams: 1 }],
      [/^SB_CARRY$/, {}],
    ],
  },
  ecp5: {
    command: 'synth_ecp5',
    costs: [
      [/^LUT4$/, { luts: 1 }],
      [/^CCU2C$/, { luts: 2 }],
      [/^TRELLIS_DPR16X4$/, { luts: 4 }],
      [/^TRELLIS_FF$/, { ffs: 1 }],
      [/^MULT18X18D$/, { dsps: 1 }],
      [/^(DP|PDPW)16KD$/, { rams: 1 }],
      [/^(PFUMX|L6MUX21)$/, {}],
    ],
  },
  xc7: {
    command: 'synth_xilinx -family xc7 -flatten -noiopad -noclkbuf',
    costs: [
      [/^(LUT[1-6]|INV|SRL16E|SRLC16E|SRLC32E|RAM(32|64)X1S(_1)?)$/, { luts: 1 }],
      [/^RAM(32X1D|64X1D|128X1S)(_1)?$/, { luts: 2 }],
      [/^RAM(32M|64M|128X1D|256X1S)$/, { luts: 4 }],
      [/^(FD[RSCP]E(_1)?|LD[CP]E)$/, { ffs: 1 }],
      [/^DSP48E1$/, { dsps: 1 }],
      [/^RAMB18E1$/, { rams: 1 }],
      [/^RAMB36E1$/, { rams: 2 }],
      [/^(CARRY4|MUXF[78])$/, {}],
    ],
  },
  cyclonev: {
    command: 'synth_intel_alm -family cyclonev -noiopad -noclkbuf',
    costs: [
      [/^MISTRAL_(ALUT[2-6]|ALUT_ARITH|NOT|MLAB)$/, { luts: 1 }],
      [/^MISTRAL_FF$/, { ffs: 1 }],
      [/^MISTRAL_MUL(9X9|18X18|27X27)$/, { dsps: 1 }],
      [/^MISTRAL_M10K$/, { rams: 1 }],
    ],
  },
  gowin: {
    command: 'synth_gowin -noiopads',
    costs: [
      [/^(LUT[1-4]|ALU|RAM16S(DP)?1)$/, { luts: 1 }],
      [/^RAM16S(DP)?2$/, { luts: 2 }],
      [/^RAM16S(DP)?4$/, { luts: 4 }],
      [/^(DFF|DL)N?[SRPC]?E?$/, { ffs: 1 }],
      [/^MULT(9X9|18X18|36X36)$/, { dsps: 1 }],
      [/^(SP|SDP|DP|p?ROM)(X9)?B?$/, { rams: 1 }],
      [/^(MUX2_LUT[5-8]|GND|VCC)$/, {}],
    ],
  },
};

/** Adds up mapped cells. A type that the family's table lacks gets a note, never a guess. */
export function countArea(
  target: SynthTarget,
  cells: Record<string, number>,
): { area: Area; notes: string[] } {
  const area: Area = { luts: 0, ffs: 0, dsps: 0, rams: 0 };
  const notes: string[] = [];
  for (const [type, count] of Object.entries(cells)) {
    const uses = families[target].costs.find(([types]) => types.test(type))?.[1];
    if (uses === undefined) notes.push(`The totals leave out ${count} of the cell ${type}.`);
    for (const resource of ['luts', 'ffs', 'dsps', 'rams'] as const) {
      area[resource] += count * (uses?.[resource] ?? 0);
    }
  }
  if (cells.RAMB36E1 !== undefined) notes.push('RAMs are in 18 kbit units: a RAMB36E1 is two.');
  if (target === 'gowin' && area.dsps === 0) {
    notes.push('Yosys used no Gowin DSP blocks, so any products are counted in the LUTs.');
  }
  return { area, notes };
}
