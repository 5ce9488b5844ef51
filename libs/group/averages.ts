import { groupBy } from '#libs/core/memo.js';
import { toValues } from '#libs/measures/result.js';
import type { Included } from './members.js';
import type { Picked } from './picks.js';
import type { Quantity } from './quantities.js';
import type { Average, PatternAverage } from './result.js';
import type { GroupPlan } from './schema.js';
import { bySubject, isDirected, placeOf, sampleOf } from './subjects.js';
import { meanAndError } from './summary.js';

function summarise(subjects: Map<string, Float64Array>): Pick<Average, 'mean' | 'sem'> {
  const { mean, sem } = meanAndError([...subjects.values()]);
  return { mean: toValues(mean), sem: toValues(sem) };
}

export function averagePicks(
  picks: readonly Picked[],
  members: readonly Included[],
): PatternAverage[] {
  const slots = groupBy(picks, ({ record }) => `${record.stage} ${record.slot}`);
  return [...slots.values()]
    .flatMap((sharing) => {
      const { stage, slot } = sharing[0].record;
      if (slot === null || sharing.some(({ pattern }) => pattern.length === 0)) return [];
      const subjects = bySubject(
        sharing.map(({ member, record, pattern }) => ({
          member,
          pick: record,
          partner: null,
          values: pattern,
        })),
      );
      const each = [...subjects.values()].map(toValues);
      const sample = sampleOf(members, subjects, stage, slot);
      return [{ stage, slot, ...sample, ...summarise(subjects), bySubject: each }];
    })
    .sort((first, second) => first.stage - second.stage || first.slot - second.slot);
}

/** One average for each slot and condition. */
export function averageQuantity(
  { observations, ...described }: Quantity,
  members: readonly Included[],
  combine: GroupPlan['combine'],
): Average[] {
  const directed = isDirected(observations);
  const placed = observations.flatMap((observation) => {
    const place = placeOf(observation, combine, directed);
    const { condition, versus } = observation;
    return place ? [{ observation, cell: { ...place, condition, versus } }] : [];
  });
  const isSmall =
    described.axes.length === 0 || ['kernel', 'kernelSpectrum'].includes(described.measure);

  return [...groupBy(placed, ({ cell }) => JSON.stringify(cell)).values()]
    .map((sharing) => {
      const { cell } = sharing[0];
      const subjects = bySubject(sharing.map(({ observation }) => observation));
      return {
        ...described,
        ...cell,
        circular: sharing.some(({ observation }) => observation.circular),
        ...sampleOf(members, subjects, described.stage, cell.slot),
        ...summarise(subjects),
        bySubject: isSmall ? [...subjects.values()].map(toValues) : null,
      };
    })
    .sort((first, second) => (first.slot ?? 0) - (second.slot ?? 0));
}
