import { InputError } from '#libs/core/errors.js';
import { quoteAll } from '#libs/core/text.js';

const WHERE_NONE = {
  event: 'The recording has no events.',
  condition:
    'No epoch has one: cut epochs at events, or upload with a trials table or a condition.',
};

/** Throws unless every label that `key` asks for is present. */
export function requireLabels(
  kind: keyof typeof WHERE_NONE,
  wanted: readonly string[] | undefined,
  present: readonly string[],
  key: string,
): void {
  const known = new Set(present);
  const missing = (wanted ?? []).filter((label) => !known.has(label));
  if (missing.length === 0) return;
  const choice = known.size > 0 ? `Choose from ${quoteAll([...known])}.` : WHERE_NONE[kind];
  throw new InputError(
    `unknown-${kind}`,
    `${key}: there is no ${kind} ${quoteAll(missing)}. ${choice}`,
  );
}
