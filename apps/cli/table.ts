import { brief } from '#libs/core/text.js';

type Cell = string | number | boolean | Date | null;

function show(cell: Cell): string {
  if (typeof cell === 'number') return Number.isInteger(cell) ? String(cell) : brief(cell);
  return cell instanceof Date ? cell.toISOString() : String(cell ?? '-');
}

/** Indented columns for a terminal. The first row is the heading. */
export function table(rows: Cell[][]): string {
  const texts = rows.map((row) => row.map(show));
  const widths = texts[0].map((_, column) => Math.max(...texts.map((row) => row[column].length)));
  return texts
    .map((row) =>
      `  ${row.map((text, column) => text.padEnd(widths[column])).join('  ')}`.trimEnd(),
    )
    .join('\n');
}

/** A table under the keys of the rows, or JSON. */
export function printRows(rows: Record<string, Cell>[], json = false): void {
  if (json) console.log(JSON.stringify(rows, null, 2));
  else if (rows.length === 0) console.log('None.');
  else console.log(table([Object.keys(rows[0]), ...rows.map((row) => Object.values(row))]));
}

/** The name at a pattern's largest weight. */
export function strongest(names: string[], pattern: number[]): string {
  const sizes = pattern.map(Math.abs);
  return names[sizes.reduce((best, size, index) => (size > sizes[best] ? index : best), 0)];
}
