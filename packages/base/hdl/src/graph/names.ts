const verilog = `always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos
  config deassign default defparam design disable edge else end endcase endconfig endfunction
  endgenerate endmodule endprimitive endspecify endtable endtask event for force forever fork
  function generate genvar highz0 highz1 if ifnone incdir include initial inout input instance
  integer join large liblist library localparam macromodule medium module nand negedge nmos nor
  noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1
  pulldown pullup pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat
  rnmos rpmos rtran rtranif0 rtranif1 scalared showcancelled signed small specify specparam
  strong0 strong1 supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1 triand trior
  trireg unsigned use uwire vectored wait wand weak0 weak1 while wire wone wor wreal xnor xor`;

const systemVerilog = `accept_on alias always_comb always_ff always_latch assert assume before bind
  bins binsof bit bool break byte chandle checker class clocking const constraint context continue
  cover covergroup coverpoint cross dist do endchecker endclass endclocking endgroup endinterface
  endpackage endprogram endproperty endsequence enum eventually expect export extends extern final
  first_match foreach forkjoin global iff ignore_bins illegal_bins implements implies import inside
  int interconnect interface intersect join_any join_none let local logic longint mailbox matches
  modport nettype new nexttime null package packed priority process program property protected pure
  rand randc randcase randomize randsequence ref reject_on restrict return s_always s_eventually
  s_nexttime s_until s_until_with semaphore sequence shortint shortreal soft solve static std
  string strong struct super sync_accept_on sync_reject_on tagged this throughout timeprecision
  timeunit type typedef union unique unique0 until until_with untyped var virtual void wait_order
  weak wildcard with within`;

const vhdl = `abs access after all architecture array assume_guarantee attribute block body buffer
  bus component configuration constant disconnect downto elsif entity exit fairness file generic
  group guarded impure in inertial is label linkage literal loop map mod next of on open others out
  port postponed procedure range record register reject rem report restrict_guarantee rol ror
  select severity shared signal sla sll sra srl subtype then to transport unaffected units variable
  vmode vprop vunit when`;

const keywords = new Set([verilog, systemVerilog, vhdl].join(' ').split(/\s+/));

/** Why a port or module cannot have this name, or undefined if it can. */
export function nameProblem(name: string): string | undefined {
  if (name.length > 100) return 'is longer than 100 characters';
  if (!/^[A-Za-z](_?[A-Za-z0-9])*$/.test(name)) {
    return 'must start with a letter and hold only letters, digits and single inner underscores';
  }
  if (keywords.has(name.toLowerCase())) return 'is a keyword of Verilog, SystemVerilog or VHDL';
  return undefined;
}

/** `readPointer` becomes `read_pointer`, and anything illegal is repaired. */
export function legalName(name: string): string {
  const snake = name
    .replace(/([a-z0-9])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '_')
    .replace(/^_|_$/g, '');
  const lettered = /^[a-z]/.test(snake) ? snake : `n${snake}`;
  return keywords.has(lettered) ? `${lettered}_s` : lettered;
}

/** Hands out names that differ in more than case. */
export class Namespace {
  private readonly lastSuffix = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    for (const name of taken) this.reserve(name);
  }

  /** Takes exactly this name; false if it was taken. */
  reserve(name: string): boolean {
    const key = name.toLowerCase();
    if (this.lastSuffix.has(key)) return false;
    this.lastSuffix.set(key, 1);
    return true;
  }

  /** Takes this name, or the first free one of `name_2`, `name_3`... */
  unique(name: string): string {
    const key = name.toLowerCase();
    let candidate = name;
    while (!this.reserve(candidate)) {
      const suffix = this.lastSuffix.get(key)! + 1;
      this.lastSuffix.set(key, suffix);
      candidate = `${name}_${suffix}`;
    }
    return candidate;
  }
}
