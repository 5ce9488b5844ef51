import { groupBy } from '#libs/core/memo.js';
import { quoteAll } from '#libs/core/text.js';
import type { Warning } from '#libs/core/warning.js';
import { subjectLabel } from '#libs/figures/wording.js';

export interface Warned {
  subject: string;
  session: string | null;
  warnings: readonly Warning[];
}

/** The subjects' own warnings, each code once, with who has it and the first one's words. */
export function memberWarnings(members: readonly Warned[]): Warning[] {
  const all = members.flatMap((member) =>
    member.warnings.map((warning) => ({ ...warning, who: subjectLabel(member) })),
  );
  return [...groupBy(all, ({ code }) => code)].map(([code, alike]) => {
    const names = [...new Set(alike.map(({ who }) => who))];
    const example = alike.every(({ detail }) => detail === alike[0].detail)
      ? ''
      : ' For the first:';
    const where = `In ${names.length} of ${members.length} analyses (${quoteAll(names)}).`;
    return { code, detail: `${where}${example} ${alike[0].detail}` };
  });
}

/** The member whose result shows most of the pipeline, and so can stand for all in the methods. */
export function mostComplete<Member extends Warned>(
  members: readonly Member[],
): Member | undefined {
  const countOf = ({ warnings }: Member, wanted: string): number =>
    warnings.filter(({ code }) => code === wanted).length;
  const byGaps = (first: Member, second: Member): number =>
    countOf(first, 'nothing-selected') - countOf(second, 'nothing-selected') ||
    countOf(first, 'measure-skipped') - countOf(second, 'measure-skipped');
  return members.toSorted(byGaps).at(0);
}
