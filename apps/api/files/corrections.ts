import { z } from 'zod';
import { InputError } from '#libs/core/errors.js';
import { listOf } from '#libs/core/schema.js';
import { norm } from '#libs/core/statistics.js';
import { nearest, quoteAll } from '#libs/core/text.js';
import { channelTypeSchema, positionSchema, type Channel } from '#libs/recording/channel.js';

const FARTHEST_METRES = 0.5;

const correctionSchema = z.strictObject({
  name: z.string(),
  bad: z.boolean().optional(),
  type: channelTypeSchema.optional(),
  position: positionSchema
    .refine(
      (point) => norm(point) <= FARTHEST_METRES,
      'a position is in metres from the middle of the head',
    )
    .nullable()
    .optional(),
});
type Correction = z.infer<typeof correctionSchema>;

export const correctionsSchema = z.strictObject({
  channels: listOf(correctionSchema, 1).describe('Only what is given changes'),
});
export type Corrections = z.output<typeof correctionsSchema>;

export function corrected(channels: Channel[], corrections: Correction[]): Channel[] {
  const byName = new Map(channels.map((channel) => [channel.name, channel]));
  for (const correction of corrections) {
    const { name } = correction;
    const channel = byName.get(name);
    if (!channel) {
      const closest = nearest(name, [...byName.keys()]);
      const detail = `The dataset has no channel ${quoteAll([name])}. The nearest is ${closest}.`;
      throw new InputError('unknown-channel', detail);
    }
    byName.set(name, { ...channel, ...correction });
  }
  return [...byName.values()];
}
