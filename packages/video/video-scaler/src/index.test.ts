import { controlPacket, readRegister, setGo, videoPacket } from '@ip/video';
import { describe, expect, it } from 'vitest';
import {
  bothWays,
  controlsIn,
  framesIn,
  grayFrame,
  knownFrame,
  knownPlane,
  memoriesOf,
} from '../../scaling/src/scaling.testing.js';
import {
  productsOf,
  repliesIn,
  runBoth,
  sha256,
  sized,
} from '../../scaling/src/scaling.testing.js';
import { sizeWrites, videoScaler } from './index.js';

const gray = (values) => videoScaler.configure({ planes: 1, ...values });
const modelled = (values, events) => framesIn(gray(values).model().push(events));

describe('the scaler', () => {
  it.each([
    ['nearest', 70, 64, 'f34fda32d52490b6d1f3755d129d34bada6e79aa7c0d2f60cebcd2b4b427a5d4'],
    ['bilinear', 70, 64, '6e91e572407d62908adc617ef2a63fff255bfe9f97ad1734ef636fb60bd025a1'],
    ['polyphase', 70, 64, 'ca43ecb856eae81b212afe3a06c176f567523058a3d4b7968d3d1a363846273a'],
    ['nearest', 33, 32, '30d7bc23efa2e1a3a15f6de569f1dd795cd1eda8c19f65c4e4db7c3518bca8e1'],
    ['bilinear', 33, 32, '5a1f0dbc4d9de9679789380f6c245fc64b39c5bf71dbcf6108737f9694e911e7'],
    ['polyphase', 33, 32, 'ebc90b6c9a6cf895b2f594cb192d8559cddde6adf390f4806132e61ca2f3d155'],
    ['bicubic', 70, 64, '1f885ae42e91ee27a55d5a50d3ae3a5558f1e3972c24c53d3b6c801a4c098f25'],
  ])('gives the known answer of %s at %i x %i', async (algorithm, width, height, hash) => {
    const core = gray({ ...sized(48, 40, width, height), algorithm });
    const results = await runBoth(core, grayFrame({ width: 48, height: 40 }));
    expect(controlsIn(results)).toEqual([{ width, height, interlace: 3 }]);
    expect(sha256(framesIn(results)[0][0])).toBe(hash);
  });

  it('keeps the first and last pixel of the widest rows, in frames back to back', async () => {
    const core = gray({ ...sized(2600, 32, 2600, 32), runtimeControl: true, algorithm: 'bicubic' });
    const sizes = [2600, 2049, 2048].map((width) => ({ width, height: 1 }));
    const events = sizes.flatMap((size) => [...sizeWrites(core.config, size), ...grayFrame(size)]);
    const results = await runBoth(core, [setGo(true), ...events, ...grayFrame(sizes[2])], {});
    const lastRows = framesIn(results).map(([plane]) => plane.slice(-plane.length / 32).join());
    expect(lastRows).toEqual([...sizes, sizes[2]].map((size) => knownPlane(size).join()));
  });

  it('clamps what overshoots a sharp edge', async () => {
    const size = { width: 32, height: 32 };
    const edge = new Uint8Array(1024).map((_, at) => (at % 32 < 16 ? 0 : 255));
    const [[plane]] = framesIn(await runBoth(gray(sized(32, 32, 64, 32)), grayFrame(size, edge)));
    expect([...plane.slice(28, 35)]).toEqual([0, 0, 0, 128, 255, 255, 255]);
  });

  it('follows control packets and clamps its size registers, from the next frame', async () => {
    const core = gray({ ...sized(40, 40, 48, 36), runtimeControl: true });
    const size = { width: 33, height: 35 };
    const [control, video] = grayFrame(size);
    const accesses = [readRegister(1), ...sizeWrites(core.config, { width: 9, height: 999 })];
    const tooWide = [controlPacket({ width: 41, height: 2 }), video];
    const results = await runBoth(core, [
      setGo(true),
      control,
      { ...video, during: { after: 50, accesses } },
      ...tooWide,
      control,
      video,
      readRegister(1),
      readRegister(2),
    ]);
    const fixed = (width) => modelled(sized(33, 35, width, 36), [video])[0];
    expect(framesIn(results)).toEqual([fixed(48), fixed(32)]);
    expect(repliesIn(results)).toEqual([1, 1, 0]);
  });

  it('keeps a fixed size, but passes on the kind of field', async () => {
    const [, video] = grayFrame({ width: 32, height: 32 });
    const results = await runBoth(gray(sized(32, 32, 33, 34)), [
      controlPacket({ width: 5, height: 0 }, 0b1001),
      video,
      video,
    ]);
    const size = { width: 33, height: 34 };
    expect(controlsIn(results)).toEqual(
      [0b1001, 0b1101].map((interlace) => ({ ...size, interlace })),
    );
  });

  it.each(['nearest', 'polyphase'])(
    'pads a short frame and drains a long one: %s',
    async (algorithm) => {
      const values = { ...sized(32, 160, 40, 32), algorithm };
      const whole = knownPlane(values);
      const sent = [whole.slice(0, 700), Uint8Array.of(...whole, 1, 2, 3), whole];
      const meant = [whole.slice().fill(0, 700), whole, whole];
      const packets = (planes) => planes.map((plane) => videoPacket([plane]));
      const frames = framesIn(await runBoth(gray(values), packets(sent)));
      expect(frames).toEqual(modelled(values, packets(meant)));
      expect(frames.map(([plane]) => plane.length)).toEqual([1280, 1280, 1280]);
    },
  );

  it('scales each plane alone, in either layout', async () => {
    const values = { ...sized(37, 32, 32, 45), alignment: 'center' };
    const events = knownFrame(values);
    const alone = events[1].planes.map((plane) => modelled(values, [videoPacket([plane])])[0][0]);
    for (const planeLayout of ['parallel', 'sequential']) {
      const core = videoScaler.configure({ ...values, planeLayout });
      expect(framesIn(await runBoth(core, events))).toEqual([alone]);
    }
  });

  it.each([
    [{ algorithm: 'nearest' }, 0, 0],
    [{ algorithm: 'nearest', outputHeight: 769 }, 0, 1],
    [{ algorithm: 'bilinear', outputHeight: 769 }, 6, 2],
    [{ horizontalTaps: 10, verticalTaps: 9, runtimeControl: true }, 57, 9],
    [{ horizontalTaps: 10, verticalTaps: 9 }, 57, 8],
  ])('builds %j from %i multipliers and %i lines', (values, multipliers, lines) => {
    const core = videoScaler.configure(values);
    expect(productsOf(core)).toBe(multipliers);
    expect(memoriesOf(core, /line/)).toEqual(new Array(lines).fill('1024 x 24'));
    expect(core.figures.lineMemoryBits.value).toBe(lines * 1024 * 24);
  });

  it('recommends taps for the ratio', () => {
    const { figures } = gray(sized(1920, 480, 720, 1080));
    expect(figures.recommendedTaps.value).toEqual({ horizontal: 11, vertical: 4 });
    expect(figures.recommendedTapsLanczos1.value).toEqual({ horizontal: 6, vertical: 4 });
  });

  it.each([
    [{ algorithm: 'nearest', alignment: 'corner' }, 'alignment: algorithm nearest always'],
    [{ alignment: 'center', phaseDivisor: 'max' }, 'phaseDivisor: max would move'],
    [{ algorithm: 'bilinear', intermediateBits: 9 }, 'intermediateBits: algorithm bilinear'],
    [{ algorithm: 'bicubic', verticalTaps: 6 }, 'verticalTaps: algorithm bicubic does not use it'],
    [{ verticalPhases: 12 }, 'verticalPhases: 12 is not a power of two'],
    [{ horizontalBanks: 3 }, 'horizontalBanks: only runtimeCoefficients'],
    [{ shareCoefficients: true, horizontalTaps: 6 }, 'verticalTaps: with shareCoefficients'],
    [bothWays({ Taps: 5, Symmetric: true }), 'horizontalSymmetric: horizontalTaps is odd'],
    [{ verticalSigned: false }, 'verticalFilter: tap 0 of phase 1 is -4, but verticalSigned'],
    [{ verticalFilter: 'lanczos4' }, 'all zeros at phase 8; raise verticalTaps'],
  ])('refuses %j', (values, message) => {
    expect(() => videoScaler.configure(values)).toThrow(message);
  });
});
