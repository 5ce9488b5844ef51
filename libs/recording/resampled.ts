import type { Span } from '#libs/kernels/kernels.js';
import { resample, resamplingRatio, resamplingReach } from '#libs/signal/resample.js';
import { sampleOf, type RecordingInfo } from './recording.js';
import { widened } from './stream-operations.js';
import { blockLength, blockStream, segmentAt, segmentsOf, type Stream } from './stream.js';

function resampledSegments(segments: readonly Span[], up: number, down: number): Span[] {
  let next = 0;
  return segments.map((segment) => {
    const span = { start: next, length: Math.ceil((segment.length * up) / down) };
    next += span.length;
    return span;
  });
}

/** Each segment is resampled by itself, so later ones move by a fraction of a sample. */
export function resampledInfo(info: RecordingInfo, hz: number): RecordingInfo {
  const { up, down } = resamplingRatio(info.sfreq, hz);
  const before = segmentsOf(info);
  const after = resampledSegments(before, up, down);
  const exact = (info.sfreq * up) / down;
  const sfreq = Math.abs(exact / hz - 1) < 1e-12 ? hz : exact;
  const events = info.events.map((event) => {
    const segment = segmentAt(before, sampleOf(event, info.sfreq));
    const moved = after[segment].start / sfreq - before[segment].start / info.sfreq;
    if (event.sample === undefined) return { ...event, onset: event.onset + moved };
    return { ...event, sample: Math.round((event.sample / info.sfreq + moved) * sfreq) };
  });
  if (info.kind === 'epochs') return { ...info, sfreq, events, nSamples: after[0].length };
  const nSamples = after.reduce((total, { length }) => total + length, 0);
  const boundaries = after.slice(1).map(({ start }) => start);
  return { ...info, sfreq, events, nSamples, boundaries };
}

export function resampled(source: Stream, sfreq: number, hz: number): Stream {
  const { up, down } = resamplingRatio(sfreq, hz);
  const segments = resampledSegments(source.segments, up, down);
  // Blocks and margins hold whole periods of `down` inputs and `up` outputs, to stay on one grid.
  const reach = Math.ceil(resamplingReach(up, down) / down) * down;
  const periods = Math.ceil(blockLength(source.channels) / Math.max(up, down));
  return blockStream({ channels: source.channels, segments }, periods * up, (block, index) => {
    const segment = source.segments[index];
    const start = segment.start + ((block.start - segments[index].start) / up) * down;
    const wide = widened({ start, length: periods * down }, reach, segment);
    const values = resample(source.read(wide.start, wide.length), up, down);
    return { values, lead: ((start - wide.start) / down) * up };
  });
}
