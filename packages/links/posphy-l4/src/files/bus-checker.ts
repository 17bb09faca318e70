// A judge of both channels at the pins. It is Verilog written by hand, so that it shares nothing
// with the cores or the model.

const dataRules = `  localparam IDLE = 0, OPENED = 1, DATA = 2, TRAINING_CONTROL = 3, TRAINING_DATA = 4;
  integer state = IDLE, next, in_state = 0, since_sop = 8;
  reg [3:0] dip4 = 0;
  reg [7:0] port = 0;
  reg [15:0] earlier = 0;
  reg may_move;

  always @(dclk) if (enable) begin
    rule(^{ctl, dat} !== 1'bx, "a word is unknown");
    dip4 = {dip4[0], dip4[3:1]} ^ dat[15:12] ^ dat[11:8] ^ dat[7:4] ^ dat[3:0];
    if (!ctl) next = state == TRAINING_CONTROL || state == TRAINING_DATA ? TRAINING_DATA : DATA;
    else if (dat[15]) next = OPENED;
    else next = dat[15:4] == 12'h0ff ? TRAINING_CONTROL : IDLE;

    case (state)
      IDLE: may_move = ctl;
      OPENED: may_move = !ctl;
      DATA: may_move = next != TRAINING_CONTROL;
      TRAINING_CONTROL: may_move = next == (in_state < 10 ? TRAINING_CONTROL : TRAINING_DATA);
      default: may_move = ctl == (in_state == 10);
    endcase
    rule(may_move, "a word may not follow the one before it");

    if (ctl) begin
      rule(dip4 == 4'hf, "a DIP-4 is wrong");
      dip4 = 0;
      if (state != DATA) rule(dat[14:13] == 0, "an end of packet follows no data");
      else if (dat[14:13] == 0) rule(in_state % 8 == 0, "a burst is no multiple of 16 bytes");
      else if (dat[14:13] == 3) rule(earlier[7:0] == 0, "a pad byte is not zero");
    end
    case (next)
      IDLE: rule(dat[12:4] == 0, "an idle has a start or an address");
      OPENED: begin
        port = dat[11:4];
        if (dat[12]) rule(since_sop >= 8, "two starts of packet are too close");
        if (dat[12]) since_sop = 0;
      end
      DATA: if (state != DATA || in_state % 8 == 0) spend(port);
      TRAINING_CONTROL: if (state != next) rule(dclk, "training starts on a falling edge");
      default: rule(dat == 16'hf000, "a training word is wrong");
    endcase

    unready_words = ones >= 4 ? unready_words + 1 : 0;
    if (STOP_WORDS > 0 && unready_words > STOP_WORDS)
      rule(next >= TRAINING_CONTROL, "continuous framing gets no training");
    in_state = next == state ? in_state + 1 : 1;
    if (since_sop < 8) since_sop = since_sop + 1;
    {state, earlier} = {next, dat};
  end`;

const statusRules = `  // The place of the next word in its frame, which is 0 for the framing word.
  localparam FIRST_SLOT = 1 + HITLESS, PARITY = FIRST_SLOT + SLOTS * MULTIPLIER;
  integer place = 0, frames = 0;
  reg [1:0] dip2 = 0;

  always @(posedge sclk) if (enable) begin
    rule(^stat !== 1'bx, "a status word is unknown");
    ones = stat == 3 ? ones + 1 : 0;
    dip2 = {dip2[0], dip2[1]} ^ stat;
    if (place <= 1 && stat == 3) begin
      {place, dip2} = {32'd1, 2'd0};
    end else if (place == 0) begin
      rule(0, "a frame has no framing word");
    end else if (place == PARITY) begin
      rule(dip2 == 3, "a DIP-2 is wrong");
      {place, frames} = {32'd0, frames + 32'd1};
    end else begin
      if (place < FIRST_SLOT) rule(^stat, "a select word is neither 01 nor 10");
      else rule(stat != 3, "a calendar holds a framing word");
      if (place >= FIRST_SLOT && !stat[1]) credit[(place - FIRST_SLOT) % SLOTS] = MOST_BLOCKS;
      place = place + 1;
    end
  end`;

export function busChecker(name: string): string {
  return `// Watches an SPI-4.2 bus and its status channel, and counts breaches in errors. Both clocks have
// their edges in the middle of their words. The calendar is ports 0 to SLOTS - 1.
\`timescale 1ps / 1ps

module ${name}_bus_checker #(
  parameter SLOTS = 1,
  parameter MULTIPLIER = 1,
  parameter HITLESS = 0,
  // Blocks of 16 bytes that a port may send after it was last not satisfied. 0 for no check.
  parameter MOST_BLOCKS = 0,
  // Words within which continuous framing must bring training. 0 for no check.
  parameter STOP_WORDS = 0
) (
  input wire enable,
  input wire dclk,
  input wire ctl,
  input wire [15:0] dat,
  input wire sclk,
  input wire [1:0] stat
);

  integer errors = 0;
  task rule(input holds, input [8 * 40:1] breach);
    if (holds !== 1'b1) begin
      if (errors < 10) $display("error at %0d ps: %0s", $time, breach);
      errors = errors + 1;
    end
  endtask

  integer ones = 0, unready_words = 0, slot;
  integer credit [0:SLOTS - 1];
  initial for (slot = 0; slot < SLOTS; slot = slot + 1) credit[slot] = 0;
  task spend(input [7:0] spender);
    if (MOST_BLOCKS > 0 && spender < SLOTS) begin
      rule(credit[spender] > 0, "a port sends with no credit");
      credit[spender] = credit[spender] - 1;
    end
  endtask

${dataRules}

${statusRules}

endmodule
`;
}
