import { isUtf8 } from 'node:buffer';
import chardet from 'chardet';
import iconv from 'iconv-lite';
import { InputError } from '#libs/core/errors.js';
import type { Warning } from '#libs/core/warning.js';
import { quote } from '../errors.js';

const MARKS: [string, string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** By the byte-order mark, or by the zero bytes that digits and delimiters have in UTF-16. */
export function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const sample = bytes.subarray(0, 2048);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) <= sample.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Out of 100. */
const LEAST_CONFIDENCE = 50;

/**
 * Western text has single accents among ASCII letters. Other scripts have whole words, and need
 * enough of them to be told apart.
 */
function guessCodePage(bytes: Buffer): string | undefined {
  const words = bytes.toString('latin1').match(/[\x80-\xff][\x40-\xff]+/g) ?? [];
  if (!words.some((word) => /[\x80-\xff]{3}/.test(word))) return 'windows-1252';
  // A label that is repeated down a column is no further evidence.
  const sample = Buffer.from([...new Set(words)].slice(0, 500).join(' '), 'latin1');
  const [best, second] = chardet
    .analyse(sample)
    .filter(({ name }) => !name.startsWith('UTF') && iconv.encodingExists(name));
  const isSure =
    best?.confidence >= LEAST_CONFIDENCE && best.confidence > (second?.confidence ?? 0);
  return isSure ? best.name : undefined;
}

/** UTF-8 with a few bytes of a code page, which would turn one label into two. */
function refuseMixture(bytes: Buffer, name: string): void {
  const text = bytes.toString();
  const letters = text.match(/[^\0-\x7f]/g) ?? [];
  if (letters.filter((letter) => letter === '\ufffd').length * 4 > letters.length) return;
  const line = text.slice(0, text.indexOf('\ufffd')).split(/\r\n?|\n/).length;
  throw new InputError(
    'unknown-encoding',
    `${name}, line ${line}: a letter is not in UTF-8, as the rest are. Type it again, or give ` +
      'the field "encoding".',
  );
}

/** `bytes` must end between characters. A code page cannot be proved, so a guess is reported. */
export function detectEncoding(
  bytes: Buffer,
  name: string,
  stated?: string,
): { encoding: string; warnings: Warning[] } {
  const certain = markedEncoding(bytes) ?? (isUtf8(bytes) ? 'utf-8' : stated);
  if (certain) return { encoding: certain, warnings: [] };
  refuseMixture(bytes, name);
  const start = bytes.findIndex((byte) => byte >= 0x80);
  const sample = bytes.subarray(Math.max(0, start - 20), start + 2 ** 20);
  const encoding = guessCodePage(sample);
  const wayOut = 'save it as UTF-8, or give the field "encoding"';
  if (!encoding) {
    const detail =
      `${name} is in a code page that cannot be told from so little text. ` +
      `Either ${wayOut}, such as windows-1251, gbk or shift_jis.`;
    throw new InputError('unknown-encoding', detail);
  }
  const example = /\p{L}{0,20}[^\0-\x7f][^\s,;"]{0,20}/u.exec(iconv.decode(sample, encoding))?.[0];
  const detail =
    `${name} is not valid Unicode and was read as ${encoding}, which gives ` +
    `${quote(example ?? '')}. If that is wrong, ${wayOut}.`;
  return { encoding, warnings: [{ code: 'encoding-guessed', detail }] };
}
