import { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';

export type Cell = string | number | boolean | null | undefined;

export const formatSchema = z
  .enum(['json', 'csv'])
  .optional()
  .describe('`csv`, or `Accept: text/csv`, gives every row in one reply');

export function wantsCsv(request: FastifyRequest, format?: 'json' | 'csv'): boolean {
  return format ? format === 'csv' : /^text\/csv/.test(request.headers.accept ?? '');
}

/** Text that a spreadsheet would take for a formula gets a leading apostrophe; a label like -1 does not. */
export function csvCell(value: Cell): string {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : '';
  if (typeof value !== 'string') return String(value ?? '');
  const isFormula = /^\s*[=+\-@]|^[\t\r]/.test(value) && !/^[+-]\d+(\.\d+)?$/.test(value);
  const text = isFormula ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Sets the headers of a download, and returns the body for the controller to return. */
export function csvDownload<Row extends Record<string, Cell>>(
  reply: FastifyReply,
  fileName: string,
  columns: readonly (keyof Row & string)[],
  pages: AsyncIterable<Row[]> | Iterable<Row[]>,
): Readable {
  const line = (cells: readonly Cell[]): string => `${cells.map(csvCell).join(',')}\r\n`;
  async function* lines(): AsyncGenerator<string> {
    yield line(columns);
    for await (const rows of pages) {
      yield rows.map((row) => line(columns.map((column) => row[column]))).join('');
    }
  }
  void reply
    .type('text/csv; charset=utf-8')
    .header('content-disposition', `attachment; filename="${fileName.replace(/[^\w.-]/g, '_')}"`);
  return Readable.from(lines(), { objectMode: false });
}
