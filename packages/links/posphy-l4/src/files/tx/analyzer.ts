// The far end of the transmitter's demonstration.

/** Checks each packet on the bus against its own header. */
export function packetAnalyzer(name: string): string {
  return `module ${name}_analyzer (input wire enable, dclk, ctl, input wire [15:0] dat);

  // By port.
  integer received [0:255];
  integer taken [0:255];
  reg [23:0] header [0:255];
  reg [255:0] is_open = 0;

  integer errors = 0, training_words = 0, size, index;
  initial for (index = 0; index < 256; index = index + 1) received[index] = 0;
  reg [7:0] port = 0, wanted;
  reg in_burst = 1'b0;

  task check(input holds, input [8 * 16:1] what);
    if (holds !== 1'b1) begin
      if (errors < 10) $display("error: packet %0d of port %0d has a wrong %0s", received[port] + 1, port, what);
      errors = errors + 1;
    end
  endtask

  task take(input [7:0] value);
    begin
      if (taken[port] < 3) header[port][23 - 8 * taken[port] -: 8] = value;
      size = header[port][16] ? header[port][15:0] : header[port][21:17];
      index = taken[port] - (header[port][16] ? 3 : 1);
      wanted = (received[port] + 1 + index) ^ port;
      if (index >= 0) check(value == (taken[port] < size ? wanted : 8'd0), "byte");
      taken[port] = taken[port] + 1;
    end
  endtask

  always @(dclk) if (enable) begin
    if (ctl) begin
      if (in_burst && dat[14:13] != 0) begin
        check(taken[port] == size + size % 2, "length");
        check(dat[14:13] == (header[port][23] ? 2'b01 : {1'b1, size[0]}), "end");
        is_open[port] = 1'b0;
        received[port] = received[port] + 1;
      end
      in_burst = dat[15];
      if (in_burst) begin
        port = dat[11:4];
        check(dat[12] != is_open[port], "start");
        is_open[port] = 1'b1;
        if (dat[12]) taken[port] = 0;
      end
    end else if (in_burst) begin
      take(dat[15:8]);
      take(dat[7:0]);
    end else begin
      training_words = training_words + 1;
    end
  end

endmodule
`;
}

/** Sends continuous framing until it is ready, and then frames of the ports in order. */
export function statusGenerator(name: string, slots: number, multiplier: number): string {
  return `// A word is valid only for half a period around the rising edge of sample_clk.
module ${name}_status_gen #(parameter QUARTER = 1) (
  input  wire sample_clk,
  input  wire is_ready,
  output reg  [1:0] stat
);

  reg [255:0] satisfied = 0;
  reg [1:0] dip2;
  integer slot;

  task put(input [1:0] word);
    begin
      @(negedge sample_clk) #QUARTER stat = word;
      @(posedge sample_clk) #QUARTER stat = 2'bxx;
      dip2 = {dip2[0], dip2[1]} ^ word;
    end
  endtask

  always begin
    put(2'b11);
    if (is_ready) begin
      dip2 = 0;
      for (slot = 0; slot < ${slots * multiplier}; slot = slot + 1) put({satisfied[slot % ${slots}], 1'b0});
      put({dip2[0], dip2[1]} ^ 2'b11);
    end
  end

endmodule
`;
}
