import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '#libs/core/errors.js';
import { remember } from '#libs/core/memo.js';
import { hasEnded, ticketId, type Ticket } from '#libs/queue/job.js';
import { tooLarge } from '#libs/queue/jobs.js';
import { Leases } from '#libs/queue/leases.js';
import { CRASHES_BEFORE_ISOLATION } from '#libs/queue/reconciler.js';
import type { Services } from '#libs/queue/services.js';
import { log } from '#libs/service/log.js';
import {
  DamagedBlobError,
  FILE_TOO_LARGE,
  isDiskFull,
  isFileTooLarge,
  isOutage,
} from '#libs/store/faults.js';
import type { JobHandler } from '../job.js';
import { ThreadDiedError } from '../threads/compute-thread.js';
import type { ThreadPool } from '../threads/thread-pool.js';
import { Attempt, type Resources } from './attempt.js';
import { MemoryBudget } from './memory-budget.js';

const OUTAGE_PAUSE_SECONDS = 2;

/** Takes a ticket through admission, claim, work and commit, and decides what a failure means. */
export class JobRunner {
  private readonly attempts = new Set<Attempt>();
  private readonly inHand = new Map<string, Promise<void>>();
  private readonly resources: Resources;
  private accepting = true;

  constructor(
    private readonly services: Services,
    private readonly handlers: Map<string, JobHandler>,
    pool: ThreadPool,
  ) {
    const { store, settings } = services;
    const leases = new Leases(store.db, settings.leaseSeconds);
    this.resources = { store, leases, pool, budget: new MemoryBudget(settings.memory) };
  }

  /** A ticket for an attempt that is already in hand waits for it to end. */
  handle(ticket: Ticket): Promise<void> {
    const id = ticketId(ticket);
    return remember(this.inHand, id, () =>
      this.admitAndRun(ticket).finally(() => this.inHand.delete(id)),
    );
  }

  /** Handles a ticket that did not come through the queue, unless there is other work in hand. */
  handleIfIdle(ticket: Ticket): Promise<void> | null {
    if (!this.accepting || this.inHand.size > 0) return null;
    return this.handle(ticket).catch((err: unknown) =>
      log.warn({ job: ticket.id, err }, 'A job was left to the queue'),
    );
  }

  /** Resolves when the work now in hand is done. */
  async drained(): Promise<void> {
    await Promise.allSettled(this.inHand.values());
  }

  /** A ticket that is dropped here is offered again by the reconciler. */
  private async admitAndRun(ticket: Ticket): Promise<void> {
    const { budget, leases, pool } = this.resources;
    const handler = this.handlers.get(ticket.kind);
    if (!handler || (await this.needsLargerWorker(ticket))) return;
    const alone = ticket.crashes >= CRASHES_BEFORE_ISOLATION;
    const bytes = alone
      ? budget.total
      : Math.min(Math.max(Math.ceil(ticket.memory), 1), budget.total);
    if (bytes > budget.free) pool.recallLoans();
    await budget.take(bytes);
    try {
      const lease = this.accepting ? await leases.claim(ticket.id) : null;
      if (lease) await this.run(new Attempt(lease, this.resources), handler);
    } finally {
      budget.give(bytes);
    }
  }

  /** Renews the leases that are due or have progress to report, and stops the jobs that are lost. */
  async heartbeat(): Promise<void> {
    const renewEveryMs = (this.services.settings.leaseSeconds * 1000) / 4;
    const at = Date.now();
    const due = [...this.attempts]
      .map((attempt) => ({ attempt, lease: attempt.lease, progress: attempt.progress }))
      .filter(
        ({ attempt: { reported }, progress }) =>
          progress !== reported.progress || at - reported.at > renewEveryMs,
      );
    if (due.length === 0) return;
    const lost = await this.resources.leases.renew(due);
    for (const { attempt, lease, progress } of due) {
      attempt.reported = { progress, at };
      if (lost.includes(lease)) attempt.stop();
    }
  }

  stopAccepting(): void {
    this.accepting = false;
  }

  /** Each running job saves its checkpoint and is handed back. */
  stopAll(): void {
    for (const attempt of this.attempts) attempt.stop();
  }

  private async needsLargerWorker({ memory }: Ticket): Promise<boolean> {
    if (memory <= this.resources.budget.total) return false;
    return memory <= ((await this.services.jobs.capacity()).memory ?? 0);
  }

  private async run(attempt: Attempt, handler: JobHandler): Promise<void> {
    const { changes, jobs, store } = this.services;
    const { leases, budget } = this.resources;
    const { lease } = attempt;
    const began = Date.now();
    this.attempts.add(attempt);
    const unsubscribe = changes.subscribe([lease.id], (status) => {
      if (status && hasEnded(status)) attempt.stop();
    });
    try {
      if (lease.memory > budget.total) throw tooLarge(lease.memory, budget.total);
      const committed = await store.scratch.use(async (scratch) => {
        const commit = await handler(attempt.asJob(scratch));
        return jobs.transaction(async (tx, enqueue) => {
          if (!(await leases.succeed(tx, lease))) return false;
          await commit(tx, enqueue);
          return true;
        });
      });
      const facts = { job: lease.id, kind: lease.kind, ms: Date.now() - began };
      log.info(facts, committed ? 'Job succeeded' : 'Job was no longer ours; outcome discarded');
    } catch (error) {
      await this.persistently(() => this.settle(attempt, error));
    } finally {
      unsubscribe();
      attempt.stop();
      this.attempts.delete(attempt);
    }
  }

  private async settle({ lease, stopped }: Attempt, err: unknown): Promise<void> {
    const { leases } = this.resources;
    const facts = { job: lease.id, kind: lease.kind };
    if (stopped) {
      this.services.jobs.offer(await leases.release(lease));
      log.info(facts, 'Job stopped');
    } else if (err instanceof InputError || err instanceof DamagedBlobError) {
      await leases.fail(lease, { code: err.code, detail: err.message });
      // The detail can quote the user's data, so it stays out of the log.
      log.info({ ...facts, code: err.code }, 'Job failed');
    } else if (isFileTooLarge(err)) {
      await leases.fail(lease, FILE_TOO_LARGE);
      log.error({ ...facts, err }, 'Job failed');
    } else if (isDiskFull(err) || isOutage(err)) {
      await leases.release(lease, OUTAGE_PAUSE_SECONDS);
      log.warn({ ...facts, err }, 'Job is waiting for the disk or the database');
    } else if (err instanceof ThreadDiedError) {
      await leases.forfeit(lease);
      log.error({ ...facts, err }, 'Job killed its thread');
    } else {
      const detail = `The job met a fault in Rayleigh itself. The worker's log has it under ${lease.id}.`;
      await leases.fail(lease, { code: 'internal-error', detail });
      log.error({ ...facts, err }, 'Job failed');
    }
  }

  /** Outlasts an outage. When shutting down, it leaves the job to its lease's expiry instead. */
  private async persistently(write: () => Promise<void>): Promise<void> {
    for (;;) {
      try {
        return await write();
      } catch (error) {
        if (!this.accepting || !isOutage(error)) throw error;
        await sleep(250);
      }
    }
  }
}
