import { requireStage } from '#libs/pipeline/model.js';
import { outline } from '#libs/pipeline/outline.js';
import type { Pipeline } from '#libs/pipeline/schema.js';
import type { Channel } from '#libs/recording/channel.js';
import { totalSamples, type RecordingInfo } from '#libs/recording/recording.js';

const THREAD_BYTES = 128 * 2 ** 20;
/** The recording is streamed, so no step or stage holds more of it than this. */
const MOST_BYTES_PER_STEP = 64 * 2 ** 20;

/** Throws unless filters fitted to `channels` suit the recording. Estimates the peak in bytes. */
export function planApply(
  info: RecordingInfo,
  pipeline: Pipeline,
  channels: Channel[],
  stage?: number,
): { memory: number } {
  const stages = requireStage(pipeline, stage) + 1;
  const { steps } = outline([info], pipeline, channels);
  const held = Math.min(8 * channels.length * totalSamples(info), MOST_BYTES_PER_STEP);
  return { memory: THREAD_BYTES + (steps.length + stages) * held };
}
