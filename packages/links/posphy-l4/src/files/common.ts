// Pieces of the Verilog demonstrations of both directions.
import { portsOf } from '@ip/hdl';
import type { Config } from '../config.js';
import { endModule } from '../ends.js';
import { calendarWrites } from '../rtl/shared/register-map.js';
import type { Settings } from '../rtl/shared/settings.js';

/**
 * Declares a net for each of the core's ports, and instantiates it. An input is a register that
 * starts at its setting or at 0, unless `isWired` says that a module drives it.
 */
export function coreInstance(
  name: string,
  c: Config,
  { settings, isWired }: { settings: Settings; isWired: (port: string) => boolean },
): string {
  const ports = portsOf(endModule, c);
  const nets = ports.map(({ name: port, direction, node: { width } }) => {
    const range = width > 1 ? `[${width - 1}:0] ` : '';
    if (direction === 'output' || isWired(port)) return `  wire ${range}${port};`;
    return `  reg ${range}${port} = ${(settings[port]?.value ?? 0) % 2 ** width};`;
  });
  const connections = ports.map(({ name: port }) => `    .${port}(${port})`);
  return `${nets.join('\n')}\n\n  ${name} dut (\n${connections.join(',\n')}\n  );`;
}

/** The task `program_calendar`, which loads the ports in order over the slave of this prefix. */
export function calendarTask(c: Config, bus: 'rav' | 'tav', slots: number): string {
  if (!c.asymmetricPorts) return '  task program_calendar; ; endtask';
  const ports = Array.from({ length: slots }, (_, slot) => slot);
  const writes = calendarWrites([ports], c.calendarMultiplier);
  return `  task write_register(input [3:0] address, input [15:0] data);
    begin
      @(posedge ${bus}_clk);
      {${bus}_chipselect, ${bus}_write, ${bus}_address, ${bus}_writedata} <= {2'b11, address, data};
      @(posedge ${bus}_clk);
      while (${bus}_waitrequest) @(posedge ${bus}_clk);
      {${bus}_chipselect, ${bus}_write} <= 0;
    end
  endtask

  task program_calendar;
    begin
      repeat (4) @(posedge ${bus}_clk);
${writes.map(([address, data]) => `      write_register(${address}, ${data});`).join('\n')}
    end
  endtask`;
}

/**
 * The tasks `check`, `require` and `conclude`. `errors` is an expression for those that other
 * modules have counted, and the run is given up after `timeOut` picoseconds.
 */
export function verdictTasks(checks: number, errors: string, timeOut: number): string {
  return `  integer exp_chk_cnt = ${checks}, chk_cnt = 0, failures = 0;

  task require(input holds, input [8 * 40:1] what);
    if (holds !== 1'b1) begin
      $display("error: %0s", what);
      failures = failures + 1;
    end
  endtask

  // One of the checks without which a run is incomplete.
  task check(input is_done);
    if (is_done === 1'b1) chk_cnt = chk_cnt + 1;
  endtask

  task conclude;
    if (failures + ${errors} != 0) begin
      $display("FAILED");
      $fatal(1);
    end else if (chk_cnt != exp_chk_cnt) begin
      $display("INCOMPLETE: %0d of %0d checks", chk_cnt, exp_chk_cnt);
      $fatal(1);
    end else begin
      $display("PASSED: %0d checks", chk_cnt);
      $finish;
    end
  endtask

  initial #(64'd${Math.ceil(timeOut)}) conclude;`;
}
