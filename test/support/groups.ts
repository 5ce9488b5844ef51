import type { Member, MemberResult } from '#libs/group/members.js';
import { runGroup } from '#libs/group/run-group.js';
import { groupPlanSchema } from '#libs/group/schema.js';
import type { MeasureResult } from '#libs/measures/index.js';
import { channelsNamed, componentWith, resultWith } from './components.js';

export function measured(
  values: (number | null)[],
  fields: Partial<MeasureResult> = {},
): MeasureResult {
  return {
    measure: 'power',
    type: 'envelope',
    quantity: 'power',
    stage: 0,
    component: 0,
    partner: null,
    condition: null,
    versus: null,
    nEpochs: 1,
    heldOut: true,
    circular: false,
    signed: false,
    unit: 'dB',
    axes: [],
    values,
    low: null,
    high: null,
    p: null,
    runs: null,
    trials: null,
    ...fields,
  };
}

export function memberWith(
  subject: string,
  measures: MeasureResult[],
  result: Omit<MemberResult, 'measures'> = resultWith(channelsNamed(['Cz']), [componentWith(0)]),
  session: string | null = null,
): Member {
  return {
    subject,
    session,
    analysisId: `${subject}${session ?? ''}`,
    outcome: { ...result, measures },
  };
}

/** `columns` is the participants table, with its cells in the order of `members`. */
export function group(
  members: Member[],
  plan: object = {},
  columns: Record<string, (string | number | null)[]> = {},
) {
  const participants = new Map(
    members.map(({ subject }, at) => [
      subject,
      Object.fromEntries(Object.entries(columns).map(([name, cells]) => [name, cells[at]])),
    ]),
  );
  return runGroup(members, groupPlanSchema.parse(plan), { participants });
}

/** Runs one test on one array for each subject, and gives its comparison. */
export function testOf(
  subjects: number[][],
  test: object,
  columns: Record<string, (string | number | null)[]> = {},
  axes: MeasureResult['axes'] = [],
) {
  const members = subjects.map((values, at) => memberWith(`S${at}`, [measured(values, { axes })]));
  const plan = { averages: [], tests: [{ of: 'power', ...test }] };
  return group(members, plan, columns).tests[0].comparisons[0];
}
