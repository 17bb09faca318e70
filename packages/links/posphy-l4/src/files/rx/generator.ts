/** The far end in the receiver's demonstration: tasks that drive the bus, a word on each edge. */
export function packetGenerator(name: string): string {
  return `// Every task takes whole bus words, so wait by sending idles.
module ${name}_spi_gen (
  input  wire rdclk,
  output reg  rctl,
  output reg  [15:0] rdat,
  input  wire [255:0] satisfied
);

  // Clear these before sending a missing start or end on purpose.
  reg check_msop = 1'b1, check_meop = 1'b1;
  integer errors = 0;
  integer pauses = 0;

  reg [3:0] parity = 0;
  reg [255:0] open = 0;
  reg [7:0] last_port = 0;
  integer since_sop = 8;
  // What the next control word owes the burst before it.
  reg [1:0] owed_eops = 0;
  reg owed_dip4err = 1'b0;
  initial {rctl, rdat} = 17'h1000f;

  function [3:0] dip4(input [3:0] so_far, input [15:0] word);
    dip4 = {so_far[0], so_far[3:1]} ^ word[15:12] ^ word[11:8] ^ word[7:4] ^ word[3:0];
  endfunction

  task send(input control, input [15:0] word);
    begin
      @(rdclk) {rctl, rdat} <= {control, word};
      since_sop = since_sop + 1;
    end
  endtask

  task pay(input [15:0] data);
    begin
      parity = dip4(parity, data);
      send(1'b0, data);
    end
  endtask

  task cw(input [15:0] word, input dip4err);
    begin
      if (word[14:13] != 0) open[last_port] = 1'b0;
      if (word[15]) begin
        last_port = word[11:4];
        if (word[12] ? check_meop && open[last_port] : check_msop && !open[last_port]) begin
          $display("error: a missing %0s was sent to port %0d", word[12] ? "EOP" : "SOP", last_port);
          errors = errors + 1;
        end
        open[last_port] = 1'b1;
        if (word[12]) since_sop = 0;
      end
      send(1'b1, {word[15:4], dip4(parity, word | 16'hf) ^ {4{dip4err}}});
      {parity, owed_eops, owed_dip4err} = 0;
    end
  endtask

  task cw2(input cw_type, input [1:0] eops, input sop, input [7:0] port, input dip4err);
    cw({cw_type, eops, sop, port, 4'hf}, dip4err);
  endtask

  task idles(input integer number);
    repeat (number) cw2(1'b0, owed_eops, 1'b0, 8'h00, owed_dip4err);
  endtask

  // A correct pattern has a width of 20, and starts on a rising edge.
  task tp(input integer width, input integer number);
    repeat (number) begin
      if (rdclk) idles(1);
      repeat (width / 2) cw(16'h0fff, 1'b0);
      repeat (width / 2) pay(16'hf000);
    end
  endtask

  task wait_for_room(input [7:0] port);
    begin
      if (satisfied[port]) pauses = pauses + 1;
      while (satisfied[port]) idles(1);
    end
  endtask

  function [7:0] byte_at(input integer index, input [7:0] port, input bad, input [15:0] size, input [7:0] num);
    if (index >= size) byte_at = 0;
    else if (size < 32) byte_at = index == 0 ? {bad, 1'b0, size[4:0], 1'b0} : (num + index - 1) ^ port;
    else if (index == 0) byte_at = {bad, 7'd1};
    else if (index < 3) byte_at = index == 1 ? size[15:8] : size[7:0];
    else byte_at = (num + index - 3) ^ port;
  endfunction

  // err: 0 none; 1 bad DIP-4, and the header says so; 2 no SOP; 3 no EOP; 4 a control word, and
  // 5 an idle too, after 16 bytes; 6 and 7 SOP set in the idle that ends or aborts the packet;
  // 8 abort; 9 bad DIP-4.
  task pkt2(input [7:0] port, input [3:0] err, input [15:0] size, input [7:0] num);
    integer index;
    reg bad;
    begin
      bad = err == 1 || err == 8;
      wait_for_room(port);
      while (since_sop < 8) idles(1);
      cw2(1'b1, owed_eops, err != 2, port, owed_dip4err);
      for (index = 0; index < size; index = index + 2) begin
        if (index > 0 && index % 16 == 0 && (satisfied[port] || index == 16 && (err == 4 || err == 5))) begin
          if (err == 5) idles(1);
          wait_for_room(port);
          cw2(1'b1, 2'b00, 1'b0, port, 1'b0);
        end
        pay({byte_at(index, port, bad, size, num), byte_at(index + 1, port, bad, size, num)});
      end
      owed_eops = err == 3 ? 2'b00 : err == 7 || err == 8 ? 2'b01 : {1'b1, size[0]};
      owed_dip4err = err == 1 || err == 9;
      if (err == 6 || err == 7) cw2(1'b0, owed_eops, 1'b1, 8'h00, 1'b0);
    end
  endtask

  task pkt(input [7:0] port, input [3:0] err, input [15:0] size, input [7:0] num);
    pkt2(port, err, size, num);
  endtask

endmodule
`;
}

/** Reads the status channel, for a calendar whose slots are the ports in turn. */
export function statusMonitor(
  name: string,
  slots: number,
  length: number,
  isRising: boolean,
): string {
  return `module ${name}_status_mon (
  input  wire rsclk,
  input  wire [1:0] rstat,
  output reg  [255:0] satisfied
);

  integer frames = 0;
  // Slots read of this frame, or -1 outside one.
  integer slot = -1;
  reg [1:0] earlier = 0;
  initial satisfied = 0;

  always @(${isRising ? 'negedge' : 'posedge'} rsclk) begin
    if (slot < 0 && earlier == 2'b11 && rstat != 2'b11) slot = 0;
    if (slot == ${slots}) begin
      frames = frames + 1;
      slot = -1;
    end else if (slot >= 0) begin
      satisfied[slot % ${length}] = rstat == 2'b10;
      slot = slot + 1;
    end
    earlier = rstat;
  end

endmodule
`;
}
