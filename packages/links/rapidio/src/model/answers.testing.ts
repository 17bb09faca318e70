// Known answers. The traces, and the packets down to message80, are the output of OpenRIO. The rest
// were computed from the tables of the RapidIO standard.

/** Name, header, bytes of a payload that counts from 0, early CRC, and last CRC with padding. */
export const packets = [
  ['doorbell', '001a12345678009abeef', 0, '', '1be3'],
  ['maintenanceRead', '0018ffff0000080100000158', 0, '', 'ddac0000'],
  ['maintenanceWrite', '0018ffff000018020000015c006000010060', 2, '', 'f0590000'],
  ['nread8', '0012123456784b03000010', 1, '', '4bf60000'],
  ['nwrite8', '0015123456784b0000001000', 8, '', '7dcb0000'],
  ['nwrite64', '0015123456784c0000001004', 64, '', '22ab0000'],
  ['nwrite72', '0015123456784d0000001004', 72, '314f', 'cd79'],
  ['nwrite80', '0015123456784d0000001004', 80, '314f', '148d'],
  ['nwrite256', '0015123456784f0000001004', 256, 'c376', 'c9de'],
  ['message72', '001b123456780d00', 72, '', 'bf0d0000'],
  ['message80', '001b123456780d00', 80, 'bf0d', 'e615'],
  ['testbenchPayload8', '0000aaaa55550000', 8, '', 'fea20000'],
  ['testbenchPayload70', '0000aaaa55550000', 70, '', '9952'],
  ['testbenchPayload72', '0000aaaa55550000', 72, '', '478d0000'],
  ['testbenchPayload74', '0000aaaa55550000', 74, '478d', '5d880000'],
  ['testbenchPayload76', '0000aaaa55550000', 76, '478d', '73cb'],
  ['testbenchPayload256', '0000aaaa55550000', 256, '478d', '98c2'],
  ['shortest', '004d12340007', 0, '', 'a14f'],
  ['longest', '00d5123456784f000000000000001004', 256, '237d', '533c'],
  ['bits6And7AreCovered', '031a12345678009abeef', 0, '', 'aa2c'],
];

export const serialSymbols = [
  [[4, 0, 31, 7, 0], 'K28.0', '80ff0f'],
  [[4, 17, 31, 7, 0], 'K28.0', '91ff14'],
  [[4, 0, 31, 0, 0], 'K28.3', '80f81f'],
  [[4, 0, 31, 1, 0], 'K28.3', '80f906'],
  [[4, 0, 31, 2, 0], 'K28.3', '80fa18'],
  [[4, 0, 31, 3, 0], 'K28.3', '80fb01'],
  [[4, 0, 31, 4, 4], 'K28.3', '80fc87'],
  [[4, 0, 31, 4, 3], 'K28.3', '80fc65'],
  [[4, 0, 31, 5, 0], 'K28.0', '80fd08'],
  [[0, 0, 31, 7, 0], 'K28.0', '00ff16'],
  [[0, 31, 31, 7, 0], 'K28.0', '1fff00'],
  [[0, 5, 31, 0, 0], 'K28.3', '05f812'],
  [[0, 5, 31, 2, 0], 'K28.3', '05fa15'],
  [[1, 3, 31, 7, 0], 'K28.0', '23ff11'],
  [[2, 0, 1, 7, 0], 'K28.0', '400f14'],
  [[2, 0, 2, 7, 0], 'K28.0', '401705'],
  [[2, 0, 3, 7, 0], 'K28.0', '401f19'],
  [[2, 0, 4, 7, 0], 'K28.0', '402712'],
  [[2, 0, 5, 7, 0], 'K28.0', '402f0e'],
  [[2, 0, 31, 7, 0], 'K28.0', '40ff00'],
  [[6, 6, 2, 7, 0], 'K28.0', 'c61704'],
  [[6, 6, 4, 7, 0], 'K28.0', 'c62713'],
  [[6, 6, 5, 7, 0], 'K28.0', 'c62f0f'],
  [[6, 6, 16, 7, 0], 'K28.0', 'c6870b'],
  [[3, 0, 0, 7, 0], 'K28.0', '600703'],
  [[0, 0, 0, 0, 0], 'K28.3', '00000e'],
];

export const parallelSymbols = [
  [[0, 15, 4], '807c7f83'],
  [[1, 0, 4], '90046ffb'],
  [[2, 15, 4], 'a07c5f83'],
  [[3, 0, 4], 'b0044ffb'],
  [[4, 0, 4], 'c0043ffb'],
  [[4, 10, 4], 'c0543fab'],
  [[4, 14, 4], 'c0743f8b'],
  [[4, 15, 4], 'c07c3f83'],
  [[5, 15, 4], 'd07c2f83'],
  [[0, 15, 0], '80787f87'],
  [[7, 15, 0], 'f0780f87'],
  [[3, 0, 1], 'b0014ffe'],
  [[0, 8, 2], '80427fbd'],
  [[0, 9, 2], '804a7fb5'],
  [[0, 10, 2], '80527fad'],
  [[0, 11, 2], '805a7fa5'],
  [[0, 12, 2], '80627f9d'],
  [[0, 13, 2], '806a7f95'],
  [[0, 15, 2], '807a7f85'],
  [[0, 15, 5], '807d7f82'],
  [[3, 15, 5], 'b07d4f82'],
  [[4, 15, 5], 'c07d3f82'],
  [[6, 14, 6], 'e0761f89'],
  [[6, 5, 6], 'e02e1fd1'],
  [[6, 4, 6], 'e0261fd9'],
];

/** Of the CRC-5 of every 19 bits, a byte each. */
export const crc5Digest = 'c9788a7f276054c394a34c39b6738e78c26a8983cb80c4489270b26d62b01a17';

/** Compensation, a doorbell with a packet-accepted inside it, and an idle. */
export const serialStreams = {
  '1': [
    '0011111010 0100010111 0100010111 0100010111 1100001100 1001110010 1100110001 1010110100 1001110100 0101101011 0100110100 0010111001 0011110100 1010011011 0101001110 0100101011 0110100101 0011001100 1001110100 0101101101 1000011010 0101110001 1101100100 1100011110 1100001100 0110011101 0101100001 1001110100 0011111010',
  ],
  '4': [
    '0011111010 0100010111 0100010111 0100010111 1100001100 1001110100 0011110100 0110100101 0111101010 1100001100 0011111010',
    '0011111010 0100010111 0100010111 0100010111 0110001101 0101100100 1010011011 0011001100 0101110001 0110011101 1100000101',
    '0011111010 0100010111 0100010111 0100010111 0011001110 0100110100 1010110001 1001110100 1101100100 0101101110 1100000101',
    '0011111010 0100010111 0100010111 0100010111 0101001011 0010111001 0100101011 0101100010 1100011110 0110001011 1100000101',
  ],
};

export const parallelStream = {
  words: [
    '807c7f83',
    '041a1234',
    '5678009a',
    'd0782f87',
    'beef1be3',
    '141a1234',
    '5678009a',
    'beef1be3',
    'a07c5f83',
    '807c7f83',
  ],
  frameToggles: [1, 1, 0, 1, 0, 1, 0, 0, 1, 1],
  frameLevelFromZero: [1, 0, 0, 1, 1, 0, 0, 0, 1, 0],
};

export const laneSync = [
  ['126:K28.5', false],
  ['127:K28.5', true],
  ['100:K28.5 500:valid 27:K28.5', true],
  ['126:K28.5 1:invalid 126:K28.5', false],
  ['127:K28.5 2:invalid', true],
  ['127:K28.5 3:invalid', false],
  ['127:K28.5 2:invalid 254:valid 1:invalid', false],
  ['127:K28.5 2:invalid 255:valid 1:invalid', true],
  ['127:K28.5 2:invalid 255:valid 2:invalid', false],
  ['127:K28.5 2:invalid 510:valid 2:invalid', true],
];

export const laneAlignment = [
  ['AAA', false],
  ['AAAA', true],
  ['AAAMAAA', false],
  ['AAAAM', true],
  ['AAAAMM', false],
  ['AAAAMAAAM', false],
  ['AAAAMAAAAM', true],
];

/** Each unit is its sender, C for a symbol or D for data, its bits, and ! if it was lost. */
export const traces = {
  clean: `
    AC80f81f AD001a1234 AD56780000 ADbe00a8da AC80f81f AD081a1234 BC00ff16 AD56780001 ADbe018fcb
    AC80fa18 BC01ff12`,
  badCrc: `
    AC80f81f AD001a1234 AD56780100 ADbe00a8da AC80f81f AD081a1234 BC402712 AC80fc87 BCc08713
    AC80f81f BC80ff0f AD001a1234 AD56780000 ADbe00a8da AC80f81f AD081a1234 BC00ff16 AD56780001
    ADbe018fcb AC80fa18 BC01ff12`,
  retry: `
    AC80f81f AD001a1234 AD56780000 ADbe00a8da AC80f81f AD081a1234 BC00071e AD56780001 BC210711
    AC80fb01 BC810f1f AC80f81f AD081a1234 AD56780001 ADbe018fcb AC80fa18 BC010f06`,
  lostAck: `
    AC80f81f AD001a1234 AD56780000 ADbe00a8da AC80f81f AD081a1234 BC00ff16 AD56780001 ADbe018fcb
    AC80fa18 BC01ff12! BC82ff07 AC80fc87 BCc2871b BC82ff07`,
  wrap: `
    AC80f81f AD001a1234 AD56780000 ADbe00a8da AC80f81f AD081a1234 BC00ff16 AD56780001 ADbe018fcb
    AC80f81f AD101a1234 BC01ff12 AD56780002 ADbe02e6f8 AC80f81f AD181a1234 BC02ff1e AD56780003
    ADbe03c1e9 AC80f81f AD201a1234 BC03ff1a AD56780004 ADbe04349e AC80f81f AD281a1234 BC04ff06
    AD56780005 ADbe05138f AC80f81f AD301a1234 BC05ff02 AD56780006 ADbe067abc AC80f81f AD381a1234
    BC06ff0e AD56780007 ADbe075dad AC80f81f AD401a1234 BC07ff0a AD56780008 ADbe088073 AC80f81f
    AD481a1234 BC08ff03 AD56780009 ADbe09a762 AC80f81f AD501a1234 BC09ff07 AD5678000a ADbe0ace51
    AC80f81f AD581a1234 BC0aff0b AD5678000b ADbe0be940 AC80f81f AD601a1234 BC0bff0f AD5678000c
    ADbe0c1c37 AC80f81f AD681a1234 BC0cff13 AD5678000d ADbe0d3b26 BC8dff0e AC80f81f AD701a1234
    BC0dff17 AD5678000e ADbe0e5215 AC80f81f AD781a1234 BC0eff1b AD5678000f ADbe0f7504 AC80f81f
    AD801a1234 BC0fff1f AD56780010 ADbe10f988 AC80f81f AD881a1234 BC10ff09 AD56780011 ADbe11de99
    AC80f81f AD901a1234 BC11ff0d AD56780012 ADbe12b7aa AC80f81f AD981a1234 BC12ff01 AD56780013
    ADbe1390bb AC80f81f ADa01a1234 BC13ff05 AD56780014 ADbe1465cc AC80f81f ADa81a1234 BC14ff19
    AD56780015 ADbe1542dd AC80f81f ADb01a1234 BC15ff1d AD56780016 ADbe162bee AC80f81f ADb81a1234
    BC16ff11 AD56780017 ADbe170cff AC80f81f ADc01a1234 BC17ff15 AD56780018 ADbe18d121 AC80f81f
    ADc81a1234 BC18ff1c AD56780019 ADbe19f630 AC80f81f ADd01a1234 BC19ff18 AD5678001a ADbe1a9f03
    AC80f81f ADd81a1234 BC1aff14 AD5678001b ADbe1bb812 AC80f81f ADe01a1234 BC1bff10 AD5678001c
    ADbe1c4d65 AC80f81f ADe81a1234 BC1cff0c AD5678001d ADbe1d6a74 AC80f81f ADf01a1234 BC1dff08
    AD5678001e ADbe1e0347 AC80f81f ADf81a1234 BC1eff04 AD5678001f ADbe1f2456 AC80f81f AD001a1234
    BC1fff00 AD56780020 ADbe200a7e AC80f81f AD081a1234 BC00ff16 AD56780021 ADbe212d6f AC80fa18
    BC01ff12`,
};

export const userBytesOf = ([, header, payload]) =>
  Uint8Array.from([...Buffer.from(header, 'hex'), ...Array(payload).keys()]);

export function eventsOf(trace) {
  return trace
    .trim()
    .split(/\s+/)
    .map((text) => ({
      side: text[0].toLowerCase(),
      unit: { kind: text[1] === 'C' ? 'symbol' : 'data', bits: parseInt(text.slice(2), 16) },
      isLost: text.endsWith('!'),
    }));
}
