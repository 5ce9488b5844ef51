import { z } from 'zod';
import { InputError } from '#libs/core/errors.js';
import { labelSchema, listOf, windowSchema, type Window } from '#libs/core/schema.js';
import { brief, quoteAll } from '#libs/core/text.js';
import type { Warning } from '#libs/core/warning.js';
import type { Span } from '#libs/kernels/kernels.js';
import { badEvents, stretchesBetween } from './bad-spans.js';
import {
  firstSampleFrom,
  repeatedShare,
  spanOf,
  type Epoch,
  type EpochLayout,
} from './epoch-layout.js';
import { requireLabels } from './labels.js';
import { sampleOf, type RecordingInfo } from './recording.js';
import { endOf, segmentAt, segmentsOf } from './stream.js';

const DEFAULT_SECONDS = 2;

/** Overlapping epochs are grouped into units this many epoch lengths long. */
const UNIT_LENGTHS = 4;

/** So are short ones, into at least these seconds: a narrow filter rings from one into the next. */
const UNIT_SECONDS = 2;

const MOST_EPOCHS = 1_000_000;

export const epochOptionsSchema = z
  .strictObject({
    events: listOf(labelSchema, 1)
      .optional()
      .describe('Cut an epoch at each of these events; in epoched data, keep these conditions'),
    window: windowSchema.optional().describe('Around each event; in epoched data, the part kept'),
    length: z.number().positive().optional().describe('Cut consecutive epochs of these seconds'),
    overlap: z.number().min(0).optional().describe('Seconds that consecutive epochs share'),
    keepBad: z
      .boolean()
      .optional()
      .describe(
        'Continuous data: keep epochs that overlap a span annotated as bad. Default: false',
      ),
  })
  .refine(
    ({ events, window, length, overlap }) =>
      !((events ?? window) && (length ?? overlap) !== undefined),
    'give either events and window, or length and overlap',
  )
  .refine(
    ({ length = DEFAULT_SECONDS, overlap = 0 }) => overlap < length,
    'overlap is in seconds, and must be less than length',
  );
export type EpochOptions = z.infer<typeof epochOptionsSchema>;

/** The options with the defaults that depend on the kind of recording. */
export function resolveEpochOptions(info: RecordingInfo, options: EpochOptions): EpochOptions {
  if (info.kind === 'epochs') return options;
  const { events, window, length = DEFAULT_SECONDS, overlap = 0, keepBad = false } = options;
  return events ? { events, window, keepBad } : { length, overlap, keepBad };
}

interface Cutter extends Omit<
  EpochLayout,
  'epochs' | 'sfreq' | 'segments' | 'usable' | 'unitSize'
> {
  unitSize(epochs: readonly Epoch[]): number;
  /** Where each trial of a run starts, and its label where an event gives one. */
  trials(info: RecordingInfo): { start: number; label: string | null }[];
}

function storedCutter(infos: readonly RecordingInfo[], options: EpochOptions): Cutter {
  const [{ sfreq, nSamples, tmin }] = infos;
  const timing = { sfreq, tmin: tmin ?? 0, length: nSamples };
  if ((options.length ?? options.overlap) !== undefined) {
    throw new InputError('invalid-epochs', 'epochs.length: the data are already cut into epochs.');
  }
  const differs = (info: RecordingInfo): boolean =>
    info.nSamples !== nSamples || Math.abs((info.tmin ?? 0) - timing.tmin) * sfreq > 0.5;
  if (infos.some(differs)) {
    throw new InputError(
      'runs-differ',
      'The runs have epochs of different lengths or start times.',
    );
  }
  const span = spanOf(timing, options.window, 'epochs.window');
  return {
    cut: 'stored',
    tmin: timing.tmin + span.start / sfreq,
    length: span.length,
    unitSize: () => 1,
    trials: (info) =>
      segmentsOf(info).map(({ start }) => ({ start: start + span.start, label: null })),
  };
}

function eventCutter(infos: readonly RecordingInfo[], labels: string[], window: Window): Cutter {
  const [{ sfreq }] = infos;
  const present = infos.flatMap(({ events }) => events.map(({ label }) => label));
  requireLabels('event', labels, present, 'epochs.events');
  const [first, end] = window.map((time) => firstSampleFrom(time, sfreq));
  return {
    cut: 'events',
    tmin: first / sfreq,
    length: end - first,
    unitSize(epochs) {
      const repeated = repeatedShare(epochs, end - first);
      return repeated > 0 ? Math.ceil(UNIT_LENGTHS / (1 - repeated)) : 1;
    },
    trials: ({ events }) =>
      events
        .filter(({ label }) => labels.includes(label))
        .map((event) => ({ start: sampleOf(event, sfreq) + first, label: event.label })),
  };
}

function lengthCutter(sfreq: number, seconds: number, overlap: number): Cutter {
  const length = Math.round(seconds * sfreq);
  const step = Math.max(1, length - Math.round(overlap * sfreq));
  const unit = Math.max(
    Math.round(UNIT_SECONDS * sfreq),
    step < length ? UNIT_LENGTHS * length : 0,
  );
  return {
    cut: 'length',
    tmin: 0,
    length,
    unitSize: () => Math.ceil(unit / step),
    trials(info) {
      if (info.nSamples / step > MOST_EPOCHS) {
        throw new InputError(
          'too-many-epochs',
          `epochs: this cuts more than ${MOST_EPOCHS} epochs. Make them longer or overlap less.`,
        );
      }
      return segmentsOf(info).flatMap((segment) => {
        const count = Math.max(0, Math.floor((segment.length - length) / step) + 1);
        const starts = Array.from({ length: count }, (_, index) => segment.start + index * step);
        return starts.map((start) => ({ start, label: null }));
      });
    },
  };
}

function chooseCutter(infos: readonly RecordingInfo[], options: EpochOptions): Cutter {
  if (infos[0].kind === 'epochs') return storedCutter(infos, options);
  const { events, window, length = DEFAULT_SECONDS, overlap = 0 } = options;
  if (events && window) return eventCutter(infos, events, window);
  if (events ?? window) {
    throw new InputError('invalid-epochs', 'epochs: continuous data need both events and window.');
  }
  return lengthCutter(infos[0].sfreq, length, overlap);
}

function epochsOfRun(info: RecordingInfo, run: number, cutter: Cutter): Epoch[] {
  const trials = cutter.trials(info);
  const rows = info.trials[0]?.values.length ?? trials.length;
  if (rows !== trials.length) {
    throw new InputError(
      'table-length',
      `The trials table has ${rows} rows, but the pipeline cuts ${trials.length} epochs from ` +
        `run ${run}. It needs one row per epoch.`,
    );
  }
  const labels = info.trials.find(({ name }) => name === 'condition')?.values;
  return trials.map(({ start, label }, trial) => {
    const condition = labels ? labels[trial] : (label ?? info.condition);
    return { run, start, trial, condition: condition === null ? null : String(condition) };
  });
}

/** Those of `epochs` that lie within one of their run's `stretches`. */
function fitting(epochs: readonly Epoch[], length: number, stretches: readonly Span[][]): Epoch[] {
  return epochs.filter(({ run, start }) => {
    const stretch = stretches[run].at(segmentAt(stretches[run], start));
    return stretch && start >= stretch.start && start + length <= endOf(stretch);
  });
}

/** Leaves out the epochs that overlap a span annotated as bad. */
function withoutBad(
  layout: EpochLayout,
  infos: readonly RecordingInfo[],
  { events, keepBad }: EpochOptions,
): { layout: EpochLayout; warnings: Warning[] } {
  if (keepBad || layout.cut === 'stored') return { layout, warnings: [] };
  const bad = infos.map((info) => badEvents(info, events));
  const usable = bad.map((own, run) => stretchesBetween(layout.segments[run], own, layout.sfreq));
  const epochs = fitting(layout.epochs, layout.length, usable);
  const count = layout.epochs.length;
  const labels = quoteAll([...new Set(bad.flat().map(({ label }) => label))]);
  const overlap = `epochs overlap a span annotated as bad (${labels})`;
  const wayOut = 'Set epochs.keepBad to keep them.';
  if (epochs.length === 0)
    throw new InputError('all-rejected', `All ${count} ${overlap}. ${wayOut}`);
  const detail = `${count - epochs.length} of ${count} ${overlap} and were left out. ${wayOut}`;
  return {
    layout: { ...layout, epochs, usable },
    warnings: epochs.length < count ? [{ code: 'bad-epochs', detail }] : [],
  };
}

/** Lays out the epochs of runs that share a kind and a sampling rate. */
export function cutEpochs(
  infos: readonly RecordingInfo[],
  options: EpochOptions,
): { layout: EpochLayout; warnings: Warning[] } {
  const [{ sfreq, kind }] = infos;
  const cutter = chooseCutter(infos, options);
  const { cut, tmin, length } = cutter;
  if (length < 2) {
    throw new InputError('too-few-samples', `An epoch holds fewer than 2 samples at ${sfreq} Hz.`);
  }
  let all = infos.flatMap((info, run) => epochsOfRun(info, run, cutter));
  const wanted = options.events;
  if (kind === 'epochs' && wanted) {
    const present = all.flatMap(({ condition }) => condition ?? []);
    requireLabels('condition', wanted, present, 'epochs.events');
    all = all.filter(({ condition }) => condition !== null && wanted.includes(condition));
  }
  const segments = infos.map(segmentsOf);
  const epochs = fitting(all, length, segments);
  if (epochs.length === 0) {
    throw new InputError(
      'too-few-samples',
      `No epoch of ${brief(length / sfreq)} s fits within an unbroken stretch of the recording. ` +
        'Shorten the epochs.',
    );
  }
  const dropped = all.length - epochs.length;
  const detail = `${dropped} of ${all.length} epochs cross a gap or an end of the recording and were left out.`;
  const gaps = dropped > 0 ? [{ code: 'dropped-epochs', detail }] : [];
  const unitSize = cutter.unitSize(epochs);
  const whole = { sfreq, tmin, length, epochs, segments, usable: segments, cut, unitSize };
  const { layout, warnings } = withoutBad(whole, infos, options);
  return { layout, warnings: [...gaps, ...warnings] };
}
