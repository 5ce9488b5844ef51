import type { ChannelType } from '#libs/recording/channel.js';

/** The words that BIDS, EEGLAB, FieldTrip, XDF and EDF+ use for each type. */
const TYPE_WORDS: [RegExp, ChannelType][] = [
  [/^eeg$/, 'eeg'],
  [/^(mag|megmag|meggradaxial|megaxial)$/, 'mag'],
  [/^(grad|megplanar|meggradplanar)$/, 'grad'],
  [/^(megref|refmag|refgrad|refplanar|ref_?meg)/, 'refmeg'],
  [/^ecog$/, 'ecog'],
  [/^seeg$/, 'seeg'],
  [/^dbs$/, 'dbs'],
  [/^[hv]?eog$/, 'eog'],
  [/^e[ck]g$/, 'ecg'],
  [/^emg$/, 'emg'],
  [/^(stim|trig|(analog |digital )?trigger|status|markers?|events?)$/, 'stim'],
  [/^resp(iration)?$/, 'resp'],
  [/^(misc|other|aux|adc|dac|audio|pd|clock|sysclock|reserved|fid)$/, 'misc'],
  [/^(eyegaze|gaze|pupil|gsr|eda|ppg|temp|accel|gyro|bio)$/, 'misc'],
  [/^(headloc.*|hlu|fiterr|megother)$/, 'misc'],
];

/** Undefined where the word says nothing that we know. */
export function typeFromWord(word: string | null | undefined): ChannelType | undefined {
  const lower = word?.trim().toLowerCase() ?? '';
  return TYPE_WORDS.find(([pattern]) => pattern.test(lower))?.[1];
}

const NAME_PATTERNS: [RegExp, ChannelType][] = [
  [/eog|^(eeg )?([lr]oc|[hv]eo[lru]?|[lsi]o[12])($|[^a-z])|^eye/i, 'eog'],
  [/e[ck]g/i, 'ecg'],
  [/emg|^chin/i, 'emg'],
  [/^(status|sti ?_?\d+|stim|(dig )?d?trig|trg|uppt\d|marker|mkr|events?($|[^a-z]))/i, 'stim'],
  [/^(resp|airflow|flow|thor|abdo|chest|nasal)/i, 'resp'],
  // The body, then spare inputs, then a recorder's bookkeeping, then a table's.
  [/^(gsr|eda$|erg\d|temp($|[^o])|plet|ppg|pulse|s[ap]o2|osat|hr$|acc|gyr|snore)/i, 'misc'],
  [/^(misc|(right )?aux|exg ?\d|other|analog|(pol )?dc ?\d|dig(ital)? |bip ?\d)/i, 'misc'],
  [/^(photic|photo|audio|sound|light)/i, 'misc'],
  [/^(batt|counter|packet|time($|[^a-z])|timestamp|interpolated|cq[_.]|raw_cq)/i, 'misc'],
  [/^(id|(subject|participant|session|run|block|trial|epoch)([ _]?id)?|target)$/i, 'misc'],
  [/^seeg[ _]/i, 'seeg'],
  [/^ecog[ _]/i, 'ecog'],
];

/** What a name such as "VEOG" or "Status" gives away. */
export function typeFromName(name: string): ChannelType | undefined {
  return NAME_PATTERNS.find(([pattern]) => pattern.test(name))?.[1];
}

/** As `typeFromName`, but ACC1 to ACC8 are the contacts of an implant and no accelerometer. */
export function typesFromNames(names: string[]): (ChannelType | undefined)[] {
  const contacts = names.map((name) => /^(acc|temp|[lr]oc) ?(\d+)$/.exec(name.toLowerCase()));
  const implants = new Set(
    contacts.flatMap((match) => (match && Number(match[2]) > 3 ? [match[1]] : [])),
  );
  return names.map((name, index) =>
    implants.has(contacts[index]?.[1] ?? '') ? undefined : typeFromName(name),
  );
}
