import { InputError } from '#libs/core/errors.js';
import type { GroupPlan, PcaRequest } from './schema.js';
import { checkTests } from './testing/check.js';

function checkPca(request: PcaRequest, index: number): void {
  const foreign: (keyof PcaRequest)[] =
    request.of === 'pattern' ? ['quantity', 'condition', 'window', 'band'] : ['channelType'];
  const unused = foreign.find((key) => request[key] !== undefined);
  if (unused === undefined) return;
  throw new InputError(
    'invalid-group',
    `pca[${index}]: \`${unused}\` means nothing for "${request.of}". Leave it out.`,
  );
}

/** Throws an InputError for every fault that shows in the plan itself. */
export function checkPlan(plan: GroupPlan): void {
  if (plan.slots !== undefined && plan.combine !== 'matched') {
    throw new InputError('invalid-group', '`slots` needs `combine` to be "matched".');
  }
  plan.pca.forEach(checkPca);
  checkTests(plan.tests);
}

/** `count` is the most stages that any member has. */
export function checkStages({ averages = [], pca, tests }: GroupPlan, count: number): void {
  const beyond = [...averages, ...pca, ...tests].find(({ stage = 0 }) => stage >= count);
  if (!beyond) return;
  throw new InputError(
    'unknown-stage',
    `There is no stage ${beyond.stage} for "${beyond.of}". The stages are numbered from 0 to ${count - 1}.`,
  );
}
