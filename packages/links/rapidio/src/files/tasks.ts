// The Verilog tasks through which a demonstration uses one end of the link.
import type { LinkConfig } from '../params.js';

/** The functions that give a test packet's bytes, as written and as received. */
export const packetFunctions = `  // Eight bytes of header, and then a payload that counts from 0.
  function [7:0] user_byte(input [7:0] kind, input integer index);
    reg [63:0] header;
    begin
      header = {8'h00, kind, 48'h1234_5678_4b01};
      user_byte = index < 8 ? header[63 - 8 * index -: 8] : index - 8;
    end
  endfunction

  function [15:0] crc_after(input [15:0] crc, input [7:0] data);
    integer n;
    begin
      crc_after = crc ^ {data, 8'h00};
      for (n = 0; n < 8; n = n + 1) crc_after = {crc_after[14:0], 1'b0} ^ (crc_after[15] ? 16'h1021 : 16'h0);
    end
  endfunction`;

/** `END_send_packet`, `END_receive_packet`, `END_read_register` and `END_write_register`. */
export function endTasks(end: string, c: LinkConfig): string {
  const [bytes, top] = [c.dataWidth / 8, c.dataWidth - 1];
  const ackIdByte = c.format === 'serial' ? "{ack_id, 3'b000}" : "{1'b0, ack_id, 4'b0100}";
  const packetInputs =
    'input [1:0] prio, input [1:0] tt, input [3:0] ftype, input [8:0] payload_size';
  return `  task ${end}_send_packet(${packetInputs});
    integer at, n, size;
    begin
      size = 8 + payload_size;
      @(negedge ${end}_atxclk);
      while (!${end}_atxdav) @(negedge ${end}_atxclk);
      for (at = 0; at < size; at = at + ${bytes}) begin
        for (n = 0; n < ${bytes}; n = n + 1) ${end}_atxdat[${top} - 8 * n -: 8] = user_byte({prio, tt, ftype}, at + n);
        ${end}_atxena = 1;
        ${end}_atxsop = at == 0;
        ${end}_atxeop = at + ${bytes} >= size;
        ${end}_atxmty = ${end}_atxeop ? at + ${bytes} - size : 0;
        @(negedge ${end}_atxclk);
      end
      ${end}_atxena = 0;
    end
  endtask

  reg [${c.ackIdBits - 1}:0] ${end}_ack_id = 0;

  task ${end}_receive_packet(${packetInputs});
    integer at, size, wire_size, unused;
    reg [15:0] crc;
    reg [7:0] got;
    reg [${c.ackIdBits - 1}:0] ack_id;
    reg is_over;
    begin
      size = 8 + payload_size;
      wire_size = (size + (size > 80 ? 4 : 2) + 3) / 4 * 4;
      {at, crc, is_over, ack_id} = {32'd0, 16'hffff, 1'b0, ${end}_ack_id};
      @(negedge ${end}_arxclk) ${end}_arxena = 1;
      while (!is_over) begin
        @(negedge ${end}_arxclk);
        if (${end}_arxval) begin
          require(${end}_arxsop == (at == 0) && !${end}_arxerr, "a packet's flags are wrong");
          for (unused = ${bytes - 1}; unused >= $signed({1'b0, ${end}_arxmty}); unused = unused - 1) begin
            got = ${end}_arxdat[8 * unused +: 8];
            if (at == 0) require(got == ${ackIdByte}, "an ackID is wrong");
            else if (at < 80 && at < size) require(got == user_byte({prio, tt, ftype}, at), "a byte is wrong");
            else if (at >= 82 && at < size + 2) require(got == user_byte({prio, tt, ftype}, at - 2), "a byte is wrong");
            crc = crc_after(crc, at == 0 ? got & 8'h03 : got);
            at = at + 1;
          end
          is_over = ${end}_arxeop;
        end
      end
      ${end}_arxena = 0;
      ${end}_ack_id = ack_id + 1;
      require(at == wire_size && crc == 0, "a packet's length or CRC is wrong");
      chk_cnt = chk_cnt + 1;
    end
  endtask

  task ${end}_access(input is_read, input [16:0] address, input [31:0] data, output [31:0] value);
    begin
      {${end}_read, ${end}_addr, ${end}_wdata} = {is_read, address[16:2], data};
      #1 ${end}_sel = 1;
      wait (${end}_dtack);
      #1 value = ${end}_rdata;
      ${end}_sel = 0;
      wait (!${end}_dtack);
    end
  endtask

  task ${end}_write_register(input [16:0] address, input [31:0] data);
    reg [31:0] value;
    ${end}_access(0, address, data, value);
  endtask

  // A bit of \`expected\` that is x is not compared.
  task ${end}_read_register(input [16:0] address, input [31:0] expected);
    reg [31:0] value;
    integer n;
    begin
      ${end}_access(1, address, 0, value);
      for (n = 0; n < 32; n = n + 1)
        require(expected[n] === 1'bx || expected[n] === value[n], "a register's bit is wrong");
      chk_cnt = chk_cnt + 1;
    end
  endtask

  task ${end}_await_port_ok;
    reg [31:0] value;
    begin
      value = 0;
      while (value[1] !== 1'b1) ${end}_access(1, 'h158, 0, value);
    end
  endtask`;
}
