import { useQueries } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { api, byId } from '../api/client';
import { isActive } from '../api/progress';
import type { Dropped } from './drop-zone';
import { readOutcome, send, type Outcome } from './send';
import { sortFiles, type Bundle } from './sort-files';

const POLL_MS = 500;

export interface Entry extends Bundle<Dropped> {
  key: number;
  /** The share of its bytes that has been sent, from when its turn is asked for until all have. */
  sending?: number;
  /** Of its dataset or import. */
  id?: string;
  /** The dataset of an attempt that failed, until another has taken its place. */
  replaces?: string;
  /** Why it could not be sent or read. */
  error?: { message: string } | null;
  outcome?: Outcome;
}

export interface Uploads {
  entries: Entry[];
  add(files: Dropped[]): void;
  change(key: number, change: Partial<Entry>): void;
  remove(key: number): void;
  start(): void;
  stop(): void;
}

const cameToNothing = (outcome?: Outcome): boolean =>
  outcome?.status === 'failed' || outcome?.status === 'cancelled';

/** Not sent yet, or to be corrected and sent again. */
export function isWaiting({ sending, id, outcome }: Entry): boolean {
  return sending === undefined && (id === undefined || cameToNothing(outcome));
}

let lastKey = 0;

export function useUploads(studyId: string): Uploads {
  const [stored, setStored] = useState<Entry[]>([]);
  const running = useRef<AbortController>(null);
  const stop = (): void => running.current?.abort();
  useEffect(() => stop, []);

  const sent = stored.filter(({ id }) => id !== undefined);
  const readings = useQueries({
    queries: sent.map((entry) => ({
      queryKey: ['reading', entry.id],
      queryFn: () => readOutcome(entry, entry.id ?? ''),
      refetchInterval: ({ state }: { state: { data?: Outcome } }) =>
        (!state.data || isActive(state.data)) && POLL_MS,
    })),
  });
  const entries = stored.map((entry) => ({
    ...entry,
    outcome: readings[sent.indexOf(entry)]?.data,
  }));

  const change: Uploads['change'] = (key, changed) =>
    setStored((all) => all.map((entry) => (entry.key === key ? { ...entry, ...changed } : entry)));

  async function sendAll(queue: Entry[], { signal }: AbortController): Promise<void> {
    for (const { key, id, replaces } of queue) {
      change(key, { sending: 0, id: undefined, replaces: id ?? replaces, error: null });
    }
    for (const entry of queue) {
      try {
        const id = await send(studyId, entry, signal, (sending) => change(entry.key, { sending }));
        const failed = entry.id ?? entry.replaces;
        // Not before, since it would take its uploads along. Only an owner may delete it.
        if (failed && entry.kind === 'recording') {
          await api.DELETE('/v1/datasets/{id}', byId(failed)).catch(() => undefined);
        }
        change(entry.key, { sending: undefined, id, replaces: undefined });
      } catch (error) {
        change(entry.key, { sending: undefined, error: signal.aborted ? null : (error as Error) });
      }
    }
  }

  return {
    entries,
    change,
    stop,
    add(files) {
      const sorted: (Bundle<Dropped> & Partial<Entry>)[] = sortFiles(
        entries.filter(isWaiting),
        files,
      );
      const keyed = sorted.map((bundle) => ({ ...bundle, key: bundle.key ?? ++lastKey }));
      setStored([...entries.filter((entry) => !isWaiting(entry)), ...keyed]);
    },
    remove: (key) => setStored((all) => all.filter((entry) => entry.key !== key)),
    start() {
      running.current = new AbortController();
      void sendAll(entries.filter(isWaiting), running.current);
    },
  };
}
