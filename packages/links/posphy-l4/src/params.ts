import { choice, flag, int, type Param, type ParamsOf } from '@ip/core';

const bytes = (min: number, max: number, doc: string): Param<number | undefined> =>
  int({ min, max, doc: `${doc}, in bytes` });
const threshold = (doc: string): Param<number> => int({ min: 1, max: 15, default: 4, doc });

const shared = {
  direction: choice(['rx', 'tx'], { default: 'rx', doc: 'A receiver or a transmitter' }),
  dataPathWidth: int({ min: 32, max: 128, default: 64, doc: 'Bits a clock: 32, 64 or 128' }),
  atlanticWidth: int({
    min: 32,
    max: 128,
    doc: 'That of the data path, or for 32 and 64 twice it',
  }),
  lvdsRate: int({ min: 1, max: 1250, doc: 'Mbit/s on a lane; by default 800, or 200 at 32 bits' }),
  bufferMode: choice(['shared', 'individual'], {
    default: 'shared',
    doc: 'One buffer whose words have an address, or one for each port',
  }),
  numPorts: int({ min: 1, max: 256, default: 1, doc: 'At most 16 with individual buffers' }),
  bufferSize: int({ min: 512, max: 32_768, default: 4096, doc: 'Bytes in each; a power of two' }),
  atlanticClock: choice(['single', 'multiple'], {
    default: 'single',
    doc: "The user's ports are on the system clock, or each on its own",
  }),
  statusEdge: choice(['default', 'rising', 'falling', 'programmable'], {
    default: 'default',
    doc: 'By default a receiver drives on the falling edge, and a transmitter samples on the rising',
  }),
  statusIoStandard: choice(['lvttl', 'lvds'], { default: 'lvttl', doc: 'For the constraints' }),
  atlanticErrorChecking: flag({
    default: true,
    doc: 'Repair missing starts and ends, and overflow',
  }),
  parityProtectedMemory: flag({ default: false, doc: 'Store a parity bit with each byte' }),
  fifoRamBlocks: int({
    min: 2,
    max: 4,
    default: 4,
    doc: '4 registers the memory read; 2 does not',
  }),
  runtimeProgrammable: flag({ default: false, doc: 'Protocol settings are pins, not constants' }),
  calendarMultiplier: int({ min: 1, max: 256, default: 1, doc: 'Calendars in a status frame' }),
  programmableCalendarLength: flag({
    default: false,
    doc: 'A pin sets how many ports have status',
  }),
  asymmetricPorts: flag({ default: false, doc: 'The calendar is a RAM behind an Avalon-MM slave' }),
  hitless: flag({ default: false, doc: 'Two calendars, which can be switched under traffic' }),
  maxCalendarLength: int({
    min: 32,
    max: 2048,
    default: 32,
    doc: 'Slots in that RAM; a power of two',
  }),
};

const receiver = {
  dpa: flag({ default: false, doc: 'Receiver: remove up to 4 bit times of skew between lanes' }),
  ignoreDpaLockAfterTraining: flag({
    default: true,
    doc: 'Receiver: once aligned, go on even if a lane loses lock',
  }),
  retrainClocks: int({
    min: 0,
    max: 1_000_000,
    default: 0,
    doc: 'Receiver: align again after this many clocks out of sync; 0 for never',
  }),
  dip4Marking: choice(['none', 'optimistic', 'pessimistic'], {
    default: 'optimistic',
    doc: 'Receiver: a parity error marks nothing, its bursts, or every open packet',
  }),
  dip4GoodThreshold: threshold('Receiver: clocks of good parity that bring it into service'),
  dip4BadThreshold: threshold('Receiver: clocks of bad parity that take it out of service'),
  eopDav: flag({ default: true, doc: 'Receiver: a stored end of packet raises `dav`' }),
  fifoThresholdLow: int({
    min: 4,
    max: 32_768,
    default: 64,
    doc: 'Receiver: bytes that raise `dav`',
  }),
  rxsysMhz: int({
    min: 1,
    max: 1000,
    doc: 'Receiver: the system clock, for the constraints and the bench; by default 1% above the least',
  }),
  statusSource: choice(['fillLevel', 'user'], {
    default: 'fillLevel',
    doc: "Receiver: where each port's status comes from",
  }),
  safeExternalStatus: flag({
    default: true,
    doc: "Receiver: send the fuller of the user's status and the buffer's",
  }),
  almostEmpty: bytes(0, 32_768, 'Receiver: starving up to this fill, by default a quarter'),
  almostFull: bytes(0, 32_768, 'Receiver: satisfied above this fill, by default half'),
};

const transmitter = {
  liteTransmitter: flag({ default: false, doc: 'Transmitter: less logic, and more idles' }),
  statusMode: choice(['pessimistic', 'optimistic'], {
    default: 'pessimistic',
    doc: 'Transmitter: use status after its frame is found good, or at once',
  }),
  ignoreBackpressure: flag({ default: false, doc: 'Transmitter: send whatever the status' }),
  switchMode: choice(['credit', 'eop', 'unit'], {
    default: 'credit',
    doc: 'Transmitter: change port when credit ends, also at each packet, or after each unit',
  }),
  burstUnitSize: int({
    min: 16,
    max: 1024,
    default: 32,
    doc: 'Transmitter: bytes in a least burst',
  }),
  burstLimit: int({
    min: 0,
    max: 2032,
    default: 0,
    doc: 'Transmitter: most bytes in a burst, or 0',
  }),
  maxBurst1: int({
    min: 16,
    max: 2032,
    default: 256,
    doc: 'Transmitter: credit for starving, in bytes',
  }),
  maxBurst2: int({
    min: 16,
    max: 2032,
    default: 128,
    doc: 'Transmitter: credit for hungry, in bytes',
  }),
  maxT: int({ min: 0, max: 65_535, default: 0, doc: 'Transmitter: bytes between trainings, or 0' }),
  alpha: int({ min: 1, max: 256, default: 1, doc: 'Transmitter: patterns in a training' }),
  syncGoodThreshold: threshold('Transmitter: good status frames that give sync'),
  syncBadThreshold: threshold('Transmitter: bad status frames that lose it'),
  fifoThresholdHigh: int({
    min: 4,
    max: 32_768,
    default: 64,
    doc: 'Transmitter: free bytes that raise `dav`',
  }),
};

const farEnd = {
  farDataPathWidth: int({ min: 32, max: 128, doc: "Of the bench's far end; by default the same" }),
  farBufferMode: choice(['same', 'shared', 'individual'], {
    default: 'same',
    doc: "Of the bench's far end",
  }),
};

/** Those of the other direction set the far end of the bench. */
export const params = { ...shared, ...receiver, ...transmitter, ...farEnd };

export type Params = ParamsOf<typeof params>;
