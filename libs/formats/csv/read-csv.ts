import { InputError } from '#libs/core/errors.js';
import { bareArray, requireRate } from '../arrays/bare-array.js';
import { bytesOf, type Source } from '../bytes/source.js';
import type { Contents, Format } from '../format.js';
import { checkLimit } from '../limits.js';
import { parseLayout, type ReadFields } from '../options.js';
import type { Row } from '../tables/delimited.js';
import { markedEncoding } from '../tables/encoding.js';
import { isMissingNumber, isNumber } from '../tables/numbers.js';
import type { Spool, Upload } from '../upload.js';
import { describeColumns } from './columns.js';
import { Margins } from './margins.js';
import { SampleRows } from './rows.js';
import { timingOf } from './time-column.js';

function append(spool: Spool, table: SampleRows, rows: Row[], columns: number[]): void {
  const values = new Float64Array(rows.length * columns.length);
  let next = 0;
  for (const row of rows) for (const column of columns) values[next++] = table.number(row, column);
  spool.append(bytesOf(values));
}

function spooled({ source }: Spool, width: number, options: ReadFields): Contents {
  const shape = [source.size / 8 / (width || 1), width];
  const array = {
    source,
    offset: 0,
    type: 'float64' as const,
    bigEndian: false,
    shape,
    columnMajor: false,
  };
  return bareArray('csv', array, ['time', 'channels'], options);
}

/** A row per channel, perhaps with its name first. */
function readChannelRows(table: SampleRows, spool: Spool, options: ReadFields): Contents {
  const hasNames = table.first.some(
    ({ cells: [cell] }) => !isNumber(cell) && !isMissingNumber(cell),
  );
  const end = table.first.every(({ cells }) => cells.at(-1) === '') ? -1 : undefined;
  const columns = Array.from({ length: table.width }, (_, index) => index).slice(
    hasNames ? 1 : 0,
    end,
  );
  const names: string[] = [];
  for (const block of table.blocks()) {
    const rows = block.filter(({ cells }) => !/^(|times?)$/i.test(cells[0]) || !hasNames);
    append(spool, table, rows, columns);
    for (const { cells } of rows)
      checkLimit('channels', names.push(hasNames ? cells[0] : ''), spool.source.name);
  }
  const channels = names.map((name) => ({ name }));
  return { ...spooled(spool, columns.length, options), channels, warnings: table.warnings };
}

/** A column per channel. */
function readChannelColumns(table: SampleRows, spool: Spool, options: ReadFields): Contents {
  const { name } = spool.source;
  if (
    table.width > table.first.length &&
    table.width > 1000 &&
    !options.layout &&
    table.above.length === 0
  ) {
    const detail =
      `${name} has ${table.width} unnamed columns. If each row is a channel, give the field ` +
      '"layout" as "channels x time"; if not, as "time x channels".';
    throw new InputError('array-shape', detail);
  }
  checkLimit('channels', table.width, name);
  const columns = describeColumns(table.above, table.first, table.width, table.mark);
  const channels = columns.filter(({ role }) => role === 'channel');
  const time = columns.find(({ role }) => role === 'time');
  if (!time) requireRate(options.sfreq, name);

  const indices = channels.map(({ index }) => index);
  const margins = new Margins(table, columns);
  for (const rows of table.blocks()) {
    append(spool, table, rows, indices);
    for (const row of rows) margins.add(row);
  }
  const timing = time
    ? timingOf(margins.times, time, name, options.sfreq)
    : { sfreq: requireRate(options.sfreq, name), gaps: [], restarts: [] };
  const contents = spooled(spool, channels.length, { ...options, sfreq: timing.sfreq });
  const arranged = margins.arrange(timing, options.tmin);
  return {
    ...contents,
    ...arranged,
    channels: channels.map((column) => ({ name: column.name, unit: column.unit })),
    warnings: [
      ...table.warnings,
      ...(contents.warnings ?? []),
      ...(arranged.warnings ?? []),
      ...margins.warnings(name),
    ],
  };
}

function read(source: Source, upload: Upload): Contents {
  const { options } = upload;
  const byRows = parseLayout(options.layout ?? '')?.[0] === 'channels';
  const table = new SampleRows(source, options);
  return (byRows ? readChannelRows : readChannelColumns)(table, upload.spool(source.name), options);
}

const isControl = (byte: number): boolean => byte < 9 || (byte > 13 && byte < 32 && byte !== 26);

function isText(head: Buffer): boolean {
  if (!/^utf-(16|32)/.test(markedEncoding(head) ?? '')) {
    return head.length > 0 && !head.some(isControl);
  }
  // Half of a wide character can be any byte.
  const halves = head.filter((byte) => byte !== 0);
  return halves.length > 0 && halves.filter(isControl).length <= halves.length / 20;
}

export const csv: Format = { title: 'CSV, TSV', weak: true, recognises: isText, read };
