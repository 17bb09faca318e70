import { range } from '@ip/common';
import type { GeneratedFile } from '@ip/core';
import { isStructuralZero, type FirConfig } from './config.js';

// Doubles are exact only to 53 bits, so the sums are kept as rows of 12-bit digits.
const body = String.raw`
rows = reshape(sscanf(fileread([name '_input.txt']), '%f'), columns, [])';

% Rows that work the coefficient bus end in an operation, an address and a word.
operation = zeros(size(rows, 1), 1);
if has_bus
  operation = rows(:, end - 2);
end
beats = rows(operation == 0, :);
frames = floor(size(beats, 1) / per_wire_in);
frames_before = floor(cumsum(operation == 0) / per_wire_in);
writes = [frames_before(operation == 1) * lanes_in, rows(operation == 1, max(end - 1, 1):end)];

x = zeros(frames * lanes_in, channels);
tag = x;
for channel = 0:channels - 1
  turn = mod(channel, per_wire_in) + 1:per_wire_in:frames * per_wire_in;
  wires = floor(channel / per_wire_in) * lanes_in + (1:lanes_in);
  x(:, channel + 1) = reshape(beats(turn, wires)', [], 1);
  if size(banks, 1) > 1
    tag(:, channel + 1) = reshape(beats(turn, wires_in + wires)', [], 1);
  end
end
tag(tag >= size(banks, 1)) = 0;

% Numbers are rows of base-4096 digits, lowest first, in two's complement.
base = 4096;
places = 9;
weights = base .^ (0:places - 1);
taps = size(banks, 2);
count = max(0, ceil((size(x, 1) * up - phase) / down));
count = count - mod(count, lanes_out);
y = cell(count, channels);

for m = 0:count - 1
  position = m * down + phase;
  newest = floor(position / up);
  while ~isempty(writes) && writes(1, 1) <= newest
    index = writes(1, 2) - base_address;
    word = mod(writes(1, 3) + 2 ^ (tap_width - 1), 2 ^ tap_width) - 2 ^ (tap_width - 1);
    tap = mod(index, words) + 1;
    if index >= 0 && index < size(banks, 1) * words && ~any(zero_taps == tap - 1)
      if mirror ~= 0
        banks(floor(index / words) + 1, taps + 1 - tap) = mirror * word;
      end
      banks(floor(index / words) + 1, tap) = word;
    end
    writes(1, :) = [];
  end

  used = mod(position, up):up:min(taps - 1, position);
  for channel = 1:channels
    h = reshape(banks(tag(newest + 1, channel) + 1, used + 1), [], 1);
    s = reshape(x((position - used) / up + 1, channel), [], 1);
    h = [mod(floor(h * (1 ./ weights(1:2))), base), floor(h / weights(3))];
    s = [mod(floor(s * (1 ./ weights(1:2))), base), floor(s / weights(3))];
    parts = h' * s;
    total = zeros(1, places);
    for k = 1:3
      total(k:k + 2) = total(k:k + 2) + parts(k, :);
    end
    for k = 1:places - 1
      total(k + 1) = total(k + 1) + floor(total(k) / base);
    end
    bits = reshape(mod(floor((2 .^ -(0:11))' * total), 2), 1, []);

    round_up = false;
    if lsb_drop > 0 && bits(lsb_drop) == 1
      above_half = any(bits(1:lsb_drop - 1));
      switch rounding
        case 'round'
          round_up = above_half || bits(end) == 0;
        case 'halfUp'
          round_up = true;
        case 'convergent'
          round_up = above_half || bits(lsb_drop + 1) == 1;
      end
    end
    bits = bits(lsb_drop + 1:end);
    if round_up
      flipped = 1:min([find(bits == 0, 1), numel(bits)]);
      bits(flipped) = 1 - bits(flipped);
    end
    if saturate && any(bits(output_width:end) ~= bits(end))
      bits(1:output_width) = [ones(1, output_width - 1) - bits(end), bits(end)];
    end

    % The magnitude in decimal, as two halves that each fit a double.
    negative = bits(output_width);
    high = 0;
    low = 0;
    for k = output_width:-1:1
      low = 2 * low + xor(bits(k), negative) + (k == 1) * negative;
      high = 2 * high + floor(low / 1e12);
      low = mod(low, 1e12);
    end
    digits = regexprep(sprintf('%.0f%012.0f', high, low), '^0+(?=\d)', '');
    y{m + 1, channel} = [repmat('-', 1, negative), digits];
  end
end

file = fopen([name '_model_output.txt'], 'w');
for beat = 0:count / lanes_out * per_wire_out - 1
  row = repmat({'0'}, 1, wires_out);
  for wire = 0:wires_out - 1
    channel = floor(wire / lanes_out) * per_wire_out + mod(beat, per_wire_out);
    if channel < channels
      row{wire + 1} = y{floor(beat / per_wire_out) * lanes_out + mod(wire, lanes_out) + 1, channel + 1};
    end
  end
  fprintf(file, '%s\n', strjoin(row, ' '));
end
fclose(file);
`;

function settings(config: FirConfig, name: string): Record<string, string | number> {
  const { sink, source, banks, bankBits, bus } = config;
  const rows = banks.map((bank) => bank.join(' ').replace(/(.{80,}?) /g, '$1 ...\n  '));
  return {
    name: `'${name}'`,
    banks: `[ ...\n  ${rows.join('; ...\n  ')}]`,
    up: config.interpolation,
    down: config.decimation,
    phase: config.decimationPhase,
    channels: config.channels,
    columns: sink.wires * (bankBits > 0 ? 2 : 1) + (bus === undefined ? 0 : 3),
    wires_in: sink.wires,
    per_wire_in: sink.perWire,
    lanes_in: sink.lanes,
    wires_out: source.wires,
    per_wire_out: source.perWire,
    lanes_out: source.lanes,
    lsb_drop: config.outputLsbDrop,
    rounding: `'${config.outputLsbRounding}'`,
    saturate: String(config.outputMsbRounding === 'saturate'),
    output_width: config.output.width,
    has_bus: String(bus !== undefined),
    base_address: config.baseAddress,
    words: config.words,
    tap_width: config.coefficientWidth,
    mirror: { none: 0, symmetric: 1, antisymmetric: -1 }[config.symmetry],
    zero_taps: `[${range(config.words)
      .filter((tap) => isStructuralZero(config, tap))
      .join(' ')}]`,
  };
}

/** A script that turns the testbench's input into what its output should be. */
export function octaveModel(config: FirConfig, name: string): GeneratedFile {
  const lines = [
    `% A bit-exact model of ${name}, for Octave or MATLAB. Run it from this folder: it reads`,
    `% ${name}_input.txt and writes ${name}_model_output.txt, which should equal ${name}_output.txt.`,
    '',
    ...Object.entries(settings(config, name)).map(([variable, value]) => `${variable} = ${value};`),
  ];
  return { path: `tb/${name}_model.m`, text: `${lines.join('\n')}\n${body}` };
}
