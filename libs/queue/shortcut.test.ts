import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import type { Ticket } from './job.js';
import { Shortcut } from './shortcut.js';

const ticket = (id: string) => ({ id }) as Ticket;

function withIdleWorker() {
  const queued: string[] = [];
  const started: string[] = [];
  const job = { finish: () => {} };
  const shortcut = new Shortcut((tickets) => queued.push(...tickets.map(({ id }) => id)));
  shortcut.startNow = ({ id }) => {
    started.push(id);
    return new Promise((resolve) => (job.finish = resolve));
  };
  return { shortcut, queued, started, job };
}

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

test('a quick job never reaches the queue', async () => {
  const { shortcut, queued, started, job } = withIdleWorker();
  shortcut.offer([ticket('a')]);
  job.finish();
  await jest.runAllTimersAsync();
  expect({ started, queued }).toEqual({ started: ['a'], queued: [] });
});

test('the ticket of a job that lasts follows it', async () => {
  const { shortcut, queued } = withIdleWorker();
  shortcut.offer([ticket('a')]);
  await jest.runAllTimersAsync();
  expect(queued).toEqual(['a']);
});

test('it goes ahead of any that come meanwhile, and only once', async () => {
  const { shortcut, queued, started } = withIdleWorker();
  shortcut.offer([ticket('a')]);
  shortcut.offer([ticket('b')]);
  await jest.runAllTimersAsync();
  expect({ started, queued }).toEqual({ started: ['a'], queued: ['a', 'b'] });
});

test('several jobs at once, and any for a busy worker, are queued', () => {
  const { shortcut, queued, started } = withIdleWorker();
  shortcut.offer([ticket('a'), ticket('b')]);
  shortcut.startNow = () => null;
  shortcut.offer([ticket('c')]);
  expect({ started, queued }).toEqual({ started: [], queued: ['a', 'b', 'c'] });
});
