import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** A task this long may have left large arrays behind. */
const LONG_TASK_MS = 500;
const IDLE_MS = 30_000;

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc') as () => void;
const whenIdle = setTimeout(collect, IDLE_MS).unref();

/** V8 collects only while a thread allocates, and does not count shared memory at all. */
export function collectGarbageAfter(taskMilliseconds: number): void {
  if (taskMilliseconds > LONG_TASK_MS) setImmediate(collect);
  whenIdle.refresh();
}
