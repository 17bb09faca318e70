// Known answers, worked out from the wire format's rules apart from this code. A word is `c` or
// `d` for the control line and four hex digits; `*n` repeats it. A burst is its port, its start,
// end and error marks, and its bytes.
import { controlLine } from './words.js';

export const wordsOfText = (text) =>
  text.split(' ').flatMap((token) => {
    const [word, count = 1] = token.split('*');
    const value = parseInt(word.slice(1), 16) + (word[0] === 'c' ? controlLine : 0);
    return Array(Number(count)).fill(value);
  });

export const textOfBurst = ({ port, sop, eop, err, data }) =>
  `${port} ${sop ? 'S' : '-'}${eop ? 'E' : '-'}${err ? '!' : '-'} ${Buffer.from(data).toString('hex')}`;

/** Each ends in a control word with the right parity. */
export const dip4Answers = [
  'c000F',
  'c0FFF',
  'dF000*10 c0FFF',
  'c9053',
  'c9FF6',
  'd0001 c4003',
  'd1234 d5678 c400C',
  'd1234 d5678 d9A00 c600B',
  'd1234 d5678 cB021',
  'd0102 d0304 d0506 d0708 d090A d0B0C d0D0E d0F10 d1112 d1314 d1516 d1718 d191A d1B1C d1D1E d1F20 d2122 d2324 d2526 d2728 d292A d2B00 c6006',
  'dEB6B cD6DD',
  'dFD93 d9430 cDF91',
  'dD7D7 d2078 d4D79 cD9E9',
  'd6D96 d0029 d009F d4AF3 cDF06',
  'dFDB2 d6F29 d7713 dFF25 dF62C d1398 d6500 cDFB4',
  'd9EC1 dCFC7 d0F76 d4059 dA885 d5B04 dF1E3 dA364 cDBBD',
  'd6B8A dF87E dD229 d2229 d1CF9 d97EF d1BFB dEB33 d81B0 cD7A3',
  'd7894 d94FD dD9B0 d5DF3 d201D d4E61 d8998 d94DB d0A71 d12A9 d6B5C dF5FA dF517 dBAC1 d319E cDEF6',
  'dF45E d0CFA dB9DB d42C5 d3503 dF8B0 d1BE9 d755F d1257 dF353 d0BF0 d6D05 dAE2F d3A45 d1334 d1E22 cD2CE',
  'd77C7 dBA58 dC98B d61C2 d432C dAAB3 dD5B0 d97AD dBEE3 d9698 d95FF d5ACE dE545 d3E6C d0ACD d0B6A d46DF cD450',
  'd3E18 d19D2 dDD2D dCB16 dE448 dA19E d4E7F d1DDE d8082 d87F6 d8E7B dFF7A d66AC d73F5 d415E d7D01 d1057 dBD00 d5C19 d74D0 dF1EC dF9CD d4E94 d746F dF181 d0345 dBCBF d4158 d8C97 dCD0D dDFF5 d5CCF cD616',
];

export const receivedStreams = [
  {
    name: '43-byte packet',
    wire: 'c000F c9053 d0102 d0304 d0506 d0708 d090A d0B0C d0D0E d0F10 d1112 d1314 d1516 d1718 d191A d1B1C d1D1E d1F20 d2122 d2324 d2526 d2728 d292A d2B00 c6006 c000F',
    flags: [],
    patterns: 0,
    bursts: [
      '5 SE- 0102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f202122232425262728292a2b',
    ],
  },
  {
    name: 'one-byte packets exactly 8 words apart',
    wire: 'c000F c9006 dA500 c6006 c000F*5 c9017 d5A00 c6006 c000F',
    flags: [],
    patterns: 0,
    bursts: ['0 SE- a5', '1 SE- 5a'],
  },
  {
    name: 'SOPs 7 words apart: data unharmed',
    wire: 'c000F c9006 d0102 d0304 d0506 d0708 d090A d0B0C cD01F d2021 d2223 d2425 d2627 d2829 d2A2B c4008 c000F',
    flags: ['err_rd_sop8'],
    patterns: 0,
    bursts: ['0 SE- 0102030405060708090a0b0c', '1 SE- 202122232425262728292a2b'],
  },
  {
    name: 'two ports interleaved with shared control words',
    wire: 'c000F c9024 d0102 d0304 d0506 d0708 d090A d0B0C d0D0E d0F10 c903D d4041 d4243 d4445 d4647 d4849 d4A4B d4C4D d4E4F c8025 d1112 d1300 cE03F d5051 c4003 c000F',
    flags: [],
    patterns: 0,
    bursts: [
      '2 S-- 0102030405060708090a0b0c0d0e0f10',
      '3 S-- 404142434445464748494a4b4c4d4e4f',
      '2 -E- 111213',
      '3 -E- 5051',
    ],
  },
  {
    name: 'training inside an open packet, payload straight after',
    wire: 'c000F c9017 d0102 d0304 d0506 d0708 d090A d0B0C d0D0E d0F10 c0007 c0FFF*10 dF000*10 c0FFF*10 dF000*10 c8016 d1112 d1314 c400C c000F',
    flags: [],
    patterns: 2,
    bursts: ['1 S-- 0102030405060708090a0b0c0d0e0f10', '1 -E- 11121314'],
  },
  {
    name: 'payload that looks like training',
    wire: 'c000F c9FF6 d0FFF*10 dF000*10 c400B c000F',
    flags: [],
    patterns: 0,
    bursts: [
      '255 SE- 0fff0fff0fff0fff0fff0fff0fff0fff0fff0ffff000f000f000f000f000f000f000f000f000f000',
    ],
  },
  {
    name: 'abort',
    wire: 'c000F c9006 d0102 d0304 d0506 c200F c000F',
    flags: ['err_rd_eop_abort'],
    patterns: 0,
    bursts: ['0 SE! 010203040506'],
  },
  {
    name: 'pad byte not zero',
    wire: 'c000F c9006 d0102 d0304 d0506 c600B c000F',
    flags: ['err_rd_pad_byte_non_zero'],
    patterns: 0,
    bursts: ['0 SE! 010203040506'],
  },
  {
    name: '65 bytes without EOP',
    wire: 'c000F c9006 d0100 d4101 d0203 d0405 d0607 d0809 d0A0B d0C0D d0E0F d1011 d1213 d1415 d1617 d1819 d1A1B d1C1D d1E1F d2021 d2223 d2425 d2627 d2829 d2A2B d2C2D d2E2F d3031 d3233 d3435 d3637 d3839 d3A3B d3C3D d3E00 c0004 c000F',
    flags: ['err_rd_eightn'],
    patterns: 0,
    bursts: [
      '0 SE! 0100410102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e00',
    ],
  },
  {
    name: 'payload control twice (closing burst added)',
    wire: 'c000F c9053 c8025 d0102 d0304 c400C c000F',
    flags: ['err_rd_pr'],
    patterns: 0,
    bursts: ['2 -E- 01020304'],
  },
  {
    name: 'data after an idle',
    wire: 'c000F c003C d1234 d4567 c000E c000F',
    flags: ['err_rd_sob'],
    patterns: 0,
    bursts: [],
  },
  {
    name: 'SOP spacing example: it also raises err_rd_eightn',
    wire: 'c000F c9006 d1234 d4567 c9007 d89AB dCDEF c000F*2',
    flags: ['err_rd_eightn', 'err_rd_sop8'],
    patterns: 0,
    bursts: ['0 SE! 12344567', '0 SE! 89abcdef'],
  },
  {
    name: '99 wrong training data words',
    wire: 'c000F c0FFF*10 d000F*99 c0000 c000F',
    flags: ['err_rd_tp'],
    patterns: 0,
    bursts: [],
  },
  {
    name: 'training control short',
    wire: 'c000F c0FFF*9 dF000*10 c000F*2',
    flags: ['err_rd_tp'],
    patterns: 0,
    bursts: [],
  },
  {
    name: 'training control long',
    wire: 'c000F c0FFF*11 dF000*10 c000F*2',
    flags: ['err_rd_tp'],
    patterns: 0,
    bursts: [],
  },
  {
    name: 'training data short',
    wire: 'c000F c0FFF*10 dF000*8 c000F*2',
    flags: ['err_rd_tp'],
    patterns: 0,
    bursts: [],
  },
  {
    name: 'training data long',
    wire: 'c000F c0FFF*10 dF000*12 c000F*2',
    flags: ['err_rd_tp'],
    patterns: 0,
    bursts: [],
  },
  {
    name: 'idle after training control',
    wire: 'c000F c0FFF*10 c000F*2',
    flags: ['err_rd_tp'],
    patterns: 0,
    bursts: [],
  },
  {
    name: 'no idle before training',
    wire: 'c000F c9006 d0102 d0304 d0506 d0708 d090A d0B0C d0D0E d0F10 c0FF7 c0FFF*9 dF000*10 c000F*2',
    flags: ['err_rd_tp'],
    patterns: 0,
    bursts: ['0 S-- 0102030405060708090a0b0c0d0e0f10'],
  },
  {
    name: 'EOP in a second idle',
    wire: 'c000F c9006 d0102 d0304 c400C c400B c000F',
    flags: ['err_rd_pr'],
    patterns: 0,
    bursts: ['0 SE- 01020304'],
  },
  {
    name: 'reserved word 0001 and its payload',
    wire: 'c000F c100E d1111 d2222 c000F*2',
    flags: ['stat_rd_rsv_cw'],
    patterns: 0,
    bursts: [],
  },
  {
    name: 'reserved word 0011 and its payload',
    wire: 'c000F c300C d1111 d2222 c000F*2',
    flags: ['stat_rd_rsv_cw'],
    patterns: 0,
    bursts: [],
  },
  {
    name: 'reserved word 0101 and its payload',
    wire: 'c000F c500A d1111 d2222 c000F*2',
    flags: ['stat_rd_rsv_cw'],
    patterns: 0,
    bursts: [],
  },
  {
    name: 'reserved word 0111 and its payload',
    wire: 'c000F c7008 d1111 d2222 c000F*2',
    flags: ['stat_rd_rsv_cw'],
    patterns: 0,
    bursts: [],
  },
];

/** The word that opens port 2 has bad parity. */
export const markedStream = {
  wire: 'c000F c9006 d0102 d0304 d0506 d0708 d090A d0B0C d0D0E d0F10 c901F d2021 d2223 d2425 d2627 d2829 d2A2B d2C2D d2E2F c902B d4041 d4243 d4445 d4647 d4849 d4A4B d4C4D d4E00 cE00C d1112 d1300 cE01D d3031 d3233 d3435 d3637 d3839 d3A3B d3C3D cD003 d6061 d6263 d6400 c600E c000F',
  bursts: {
    none: [
      '0 S-- 0102030405060708090a0b0c0d0e0f10',
      '1 S-- 202122232425262728292a2b2c2d2e2f',
      '2 SE- 404142434445464748494a4b4c4d4e',
      '0 -E- 111213',
      '1 -E- 303132333435363738393a3b3c3d',
      '0 SE- 6061626364',
    ],
    optimistic: [
      '0 S-- 0102030405060708090a0b0c0d0e0f10',
      '1 S-! 202122232425262728292a2b2c2d2e2f',
      '2 SE! 404142434445464748494a4b4c4d4e',
      '0 -E- 111213',
      '1 -E- 303132333435363738393a3b3c3d',
      '0 SE- 6061626364',
    ],
    pessimistic: [
      '0 S-- 0102030405060708090a0b0c0d0e0f10',
      '1 S-! 202122232425262728292a2b2c2d2e2f',
      '2 SE! 404142434445464748494a4b4c4d4e00',
      '0 -E! 11121300',
      '1 -E! 303132333435363738393a3b3c3d',
      '0 SE- 6061626364',
    ],
  },
};

/** The calendar, its multiplier, each port's status, the selected calendar, and the frame. */
export const statusFrames = [
  [[0], 1, '00', null, '11 00 11'],
  [[0], 1, '01', null, '11 01 01'],
  [[0], 1, '10', null, '11 10 10'],
  [[0], 2, '01', null, '11 01 01 00'],
  [[0, 1, 2, 3], 1, '00 10 01 00', null, '11 00 10 01 00 11'],
  [[0, 1, 2, 3], 2, '00 10 01 00', null, '11 00 10 01 00 00 10 01 00 11'],
  [[0, 1, 2, 3], 1, '01 10 00 10', null, '11 01 10 00 10 10'],
  [
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
    1,
    '00 01 10 10 01 00 00 10 01 01',
    null,
    '11 00 01 10 10 01 00 00 10 01 01 01',
  ],
  [[0, 3, 2, 3, 1], 1, '00 10 01 00', 0, '11 01 00 00 01 00 10 01'],
  [[1, 2, 3], 1, '00 10 01 00', 1, '11 10 10 01 00 01'],
  [[0, 3, 2, 3, 1], 1, '00 10 01 00', null, '11 00 00 01 00 10 00'],
];

/** Good and bad frames or continuous framing, and whether there is sync after each. */
export const syncHistories = [
  { good: 3, bad: 2, input: 'g g b g g g b g b b g', expected: '0 0 0 0 0 1 1 1 1 0 0' },
  { good: 0, bad: 0, input: 'g b g', expected: '1 0 1' },
  { good: 1, bad: 15, input: 'g b b F g', expected: '1 1 1 0 1' },
];
