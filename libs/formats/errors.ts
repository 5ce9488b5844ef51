import { InputError } from '#libs/core/errors.js';
import type { Warning } from '#libs/core/warning.js';

export function damaged(fileName: string, fault: string): InputError {
  return new InputError(
    'damaged-file',
    `${fileName} is damaged: ${fault}. Copy or export it again from the original.`,
  );
}

export function cutOff(fileName: string, promised: number, held: number): InputError {
  return new InputError(
    'truncated-file',
    `${fileName} is cut off: it should hold at least ${promised} bytes but has ${held}. ` +
      'Copy it again from the original.',
  );
}

export function unsupported(fileName: string, feature: string, wayOut: string): InputError {
  return new InputError('unsupported-file', `${fileName} ${feature}. ${wayOut}.`);
}

export function extraDataWarning(counted: number, extra: number, noun: string): Warning[] {
  const detail = `The header counts ${counted} ${noun}; ${extra} more after them were not read.`;
  return extra > 0 ? [{ code: 'extra-data', detail }] : [];
}

/** Users' text for a message: quoted, short, and without control characters. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export function messageOf(error: unknown): string {
  return (error as Error | undefined)?.message ?? String(error);
}
