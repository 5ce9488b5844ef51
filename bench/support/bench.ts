import type { Table } from './table.js';

/** What a file named NAME.bench.ts exports as `bench`. */
export interface Bench {
  summary: string;
  /** Left out of a plain `npm run bench`, because it takes long. */
  byNameOnly?: boolean;
  /** Throws if an answer is wrong. `part` is what follows a colon after the name, or empty. */
  run(part: string): Promise<Table[]>;
}

/** The cases whose name contains `part`. */
export function chosen<Case extends { name: string }>(cases: Case[], part: string): Case[] {
  const found = cases.filter(({ name }) => name.toLowerCase().includes(part.toLowerCase()));
  if (found.length > 0) return found;
  throw new Error(`"${part}" is in none of: ${cases.map(({ name }) => name).join('; ')}.`);
}

/** One row for each chosen case. Each is shown on standard error when done, since rows are slow. */
export async function measureRows<Case extends { name: string }>(
  cases: Case[],
  part: string,
  measure: (work: Case) => Promise<string[]>,
): Promise<string[][]> {
  const rows: string[][] = [];
  for (const work of chosen(cases, part)) {
    const cells = await measure(work);
    console.error(cells.join(' | '));
    rows.push(cells);
  }
  return rows;
}
