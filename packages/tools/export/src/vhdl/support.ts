import { vhdlSyntax } from '@ip/hdl';

/** The clauses that open each design unit of the testbench. */
export function context(top: string): string {
  return [...vhdlSyntax.libraries, 'use std.textio.all;', `use work.${top}_tb_support.all;`].join(
    '\n',
  );
}

/** What the testbench's top shares with the entities that read and write its files. */
export function supportPackage(top: string): string {
  return `${vhdlSyntax.libraries.join('\n')}
use std.textio.all;

package ${top}_tb_support is
  signal checking  : boolean := false;
  signal finishing : boolean := false;

  procedure print(message : string);
  procedure fail(message : string);
  procedure open_rows(file rows : text; name : string; mode : file_open_kind);
  -- Reads one decimal number of any width. It fits if the bits of value can hold it.
  procedure read_number(
    file rows : text; name : string; rest : inout line; is_signed : boolean;
    value : out std_logic_vector; found : out boolean; fits : out boolean);
  function decimal(bits : std_logic_vector; is_signed : boolean) return string;
end package;

package body ${top}_tb_support is
  procedure print(message : string) is
    variable printed : line;
  begin
    write(printed, message);
    writeline(output, printed);
  end procedure;

  procedure fail(message : string) is
  begin
    print("FAIL: " & message);
    report "the testbench failed" severity failure;
    std.env.finish(1);
  end procedure;

  procedure open_rows(file rows : text; name : string; mode : file_open_kind) is
    variable status : file_open_status;
  begin
    file_open(status, rows, name, mode);
    if status /= open_ok then
      fail("cannot open " & name);
    end if;
  end procedure;

  procedure read_number(
    file rows : text; name : string; rest : inout line; is_signed : boolean;
    value : out std_logic_vector; found : out boolean; fits : out boolean
  ) is
    constant width : positive := value'length;
    -- The spare bits hold one digit too many, and a sign.
    variable number    : signed(width + 4 downto 0) := (others => '0');
    variable symbol    : character := ' ';
    variable negative  : boolean;
    variable too_large : boolean := false;

    procedure advance is
    begin
      symbol := ' ';
      if rest /= null and rest'length > 0 then
        read(rest, symbol);
      end if;
    end procedure;
  begin
    found := false;
    fits := false;
    while symbol <= ' ' or symbol = ',' loop
      if rest = null or rest'length = 0 then
        if endfile(rows) then
          return;
        end if;
        readline(rows, rest);
      end if;
      advance;
    end loop;

    negative := symbol = '-';
    if negative then
      advance;
    end if;
    while symbol >= '0' and symbol <= '9' loop
      found := true;
      number := shift_left(number, 3) + shift_left(number, 1)
        + (character'pos(symbol) - character'pos('0'));
      too_large := too_large or number(number'high downto width) /= "00000";
      advance;
    end loop;
    if not found or (symbol > ' ' and symbol /= ',') then
      fail(name & " holds something other than whole numbers");
    end if;

    if negative then
      number := -number;
    end if;
    value := std_logic_vector(number(width - 1 downto 0));
    if is_signed then
      fits := not too_large and number(number'high) = number(width - 1);
    else
      fits := not too_large and number(number'high) = '0';
    end if;
  end procedure;

  function decimal(bits : std_logic_vector; is_signed : boolean) return string is
    constant value  : unsigned(bits'length - 1 downto 0) := unsigned(bits);
    variable digits : string(1 to value'length / 3 + 1) := (others => '0');
    variable first  : positive := digits'high;
    variable carry  : natural;
  begin
    if is_signed and value(value'high) = '1' then
      return "-" & decimal(std_logic_vector(0 - value), false);
    end if;
    -- Doubles the digits once for each bit, since an integer would stop at 31 bits.
    for index in value'range loop
      carry := boolean'pos(value(index) = '1');
      for place in digits'high downto first loop
        carry := carry + 2 * (character'pos(digits(place)) - character'pos('0'));
        digits(place) := character'val(character'pos('0') + carry mod 10);
        carry := carry / 10;
      end loop;
      if carry > 0 then
        first := first - 1;
        digits(first) := '1';
      end if;
    end loop;
    return digits(first to digits'high);
  end function;
end package body;
`;
}
