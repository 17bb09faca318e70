import { send, serveRegisters, type AvalonSender } from '@ip/avalon';
import { bool, uint } from '@ip/hdl';
import type { Bool, Builder, Inside, UInt } from '@ip/hdl';
import { mirror, queueBetween, syncOutputs, together, videoSide } from '@ip/raster';
import type { ClockedInputConfig } from '../params.js';
import type { InputPorts } from '../ports.js';
import { measuredFlags, measuredNumbers, registers } from '../registers.js';
import { decode, type Video } from './decode.js';
import { followFields, type Fields } from './fields.js';
import { frameBeats } from './framing.js';
import { measure } from './measure.js';
import { makePackets } from './packets.js';

interface Parts {
  readonly m: Builder;
  readonly vid: Builder;
  readonly config: ClockedInputConfig;
  readonly video: Video;
  readonly fields: Fields;
}

interface StreamState {
  /** On the video's clock. */
  readonly isOn: Bool;
  readonly overflows: Bool;
  /** On the stream's clock. */
  readonly level: UInt;
}

const noStream = (): StreamState => ({
  isOn: bool.of(false),
  overflows: bool.of(false),
  level: uint(16).zero,
});

function stream(parts: Parts, port: AvalonSender<UInt>, go: Bool): StreamState {
  const { m, vid, config, video, fields } = parts;
  const raw = makePackets(vid.scope('packets'), video, fields, { config, go });
  const { beats, overflows } = frameBeats(vid.scope('framing'), raw);
  const { output, outputLevel } = queueBetween({ from: vid, to: m }, beats, config.fifoBeats);
  const onWires = output.map(({ data, isHeader, isLast }) =>
    port.beat.type.of({ data, sop: isHeader, eop: isLast, channel: 0, error: 0, empty: 0 }),
  );
  send(m, 'is', port, onWires);
  return { isOn: raw.isOn, overflows, level: outputLevel };
}

function controlled(parts: Parts, io: Inside<InputPorts>): void {
  const { m, vid, video, fields } = parts;
  const map = serveRegisters(m, 'control', io.av!, registers);
  const { control, status, interrupt } = map;
  const overflow = m.reg('has_overflowed', bool, { reset: false });
  const settings = mirror(
    { from: m, to: vid },
    'settings',
    together({
      go: control.go,
      isSyncing: control.syncOutputs,
      overflow: overflow,
      sofSample: map.sofSample.sample,
      sofSubsample: map.sofSample.subsample,
      sofLine: map.sofLine.value,
      divider: map.divider.value,
    }),
  ).levels;

  const { isOn, overflows, level } = io.is ? stream(parts, io.is, settings.go) : noStream();
  const { values, events } = measure(vid.scope('format'), video, fields);
  const standard = vid.delay('standard', io.vid_std!, { reset: 0 });
  const found = mirror({ from: vid, to: m }, 'found', together({ ...values, isOn, standard }), {
    ...events,
    overflows,
  });
  for (const name of measuredNumbers) map[name].value.set(found.levels[name]);
  for (const name of measuredFlags) status[name].set(found.levels[name]);
  map.standard.value.set(found.levels.standard.extend(16));
  map.usedWords.value.set(level.extend(16));
  status.running.set(found.levels.isOn.or(level.ne(0)));

  overflow.next(found.events.overflows.or(overflow.and(status.isWritten.not())));
  status.overflow.set(overflow);
  io.overflow?.set(settings.overflow);
  interrupt.format.raised.set(found.events.format.and(control.formatInterrupt));
  interrupt.stable.raised.set(found.events.stable.and(control.stableInterrupt));
  io.status_update_int!.set(
    interrupt.format.and(control.formatInterrupt).or(interrupt.stable.and(control.stableInterrupt)),
  );
  if (io.sof === undefined) return;

  const isEnabled = vid.name('is_syncing', settings.isSyncing.and(values.hasTotal));
  const paced = vid.in(vid.domain.withEnable(video.advances.or(isEnabled.not())));
  const { sofSample, sofSubsample, sofLine, divider } = settings;
  const { sof, sofLocked, divided } = syncOutputs(paced.scope('sync'), {
    ...{ isEnabled, sofSample, sofSubsample, sofLine, divider },
    isSync: fields.ends.and(fields.isF1.not()),
    totalSamples: values.totalSamples,
    lastSubsample: video.lastSubsample,
  });
  io.sof.set(sof);
  io.sof_locked!.set(sofLocked);
  io.refclk_div!.set(divided);
}

export function rtl(m: Builder, io: Inside<InputPorts>, config: ClockedInputConfig): void {
  const vid = videoSide(m, config);
  const video = decode(vid.scope('video'), io, config);
  const parts = { m, vid, config, video, fields: followFields(vid.scope('field'), video) };
  if (config.runtimeControl) controlled(parts, io);
  else stream(parts, io.is!, bool.of(true));
}
