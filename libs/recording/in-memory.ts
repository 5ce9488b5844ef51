import { InputError } from '#libs/core/errors.js';
import { fromRows, row, type Matrix } from '#libs/kernels/matrix.js';
import type { Channel } from './channel.js';
import type { Recording, RecordingInfo } from './recording.js';

export function untypedChannel(name: string): Channel {
  return { name, type: 'unknown', unit: null, position: null, bad: false };
}

function faultIn(
  { sfreq, nSamples, nEpochs, channels, trials }: RecordingInfo,
  values: Matrix,
): string | null {
  if (!(sfreq > 0 && Number.isFinite(sfreq)))
    return `sfreq must be a positive number, not ${sfreq}.`;
  if (!Number.isInteger(nSamples))
    return `${values.columns} samples do not make ${nEpochs} equal epochs.`;
  if (channels.length !== values.rows) {
    return `There are ${channels.length} channels for ${values.rows} rows. The matrix is channels x samples.`;
  }
  if (new Set(channels.map(({ name }) => name)).size < channels.length)
    return 'Two channels have the same name.';
  const rows = nEpochs ?? trials[0]?.values.length;
  const uneven = trials.find((column) => column.values.length !== rows);
  return uneven
    ? `The trials column "${uneven.name}" has ${uneven.values.length} values, not ${rows}.`
    : null;
}

/** Wraps channels x samples. With `nEpochs`, the samples are that many epochs laid end to end. */
export function recordingFromMatrix(
  values: Matrix,
  info: Pick<RecordingInfo, 'sfreq'> & Partial<Omit<RecordingInfo, 'kind' | 'nSamples'>>,
): Recording {
  const nEpochs = info.nEpochs ?? null;
  const recording: Recording = {
    kind: nEpochs === null ? 'continuous' : 'epochs',
    nSamples: values.columns / (nEpochs ?? 1),
    tmin: nEpochs === null ? null : 0,
    channels: Array.from({ length: values.rows }, (_, index) => untypedChannel(`ch${index}`)),
    boundaries: [],
    trials: [],
    condition: null,
    warnings: [],
    ...info,
    events: (info.events ?? []).toSorted((first, second) => first.onset - second.onset),
    nEpochs,
    samples: {
      read: (channels, start, count) =>
        fromRows(channels.map((channel) => row(values, channel).subarray(start, start + count))),
    },
  };
  const fault = faultIn(recording, values);
  if (fault) throw new InputError('invalid-recording', fault);
  return recording;
}
