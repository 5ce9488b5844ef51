import {
  createPostgresBackend,
  createRedisBackend,
  FlowProducer,
  Queue,
  Worker,
  type BackendFactory,
  type ConnectionOptions,
  type JobsOptions,
  type RedisQueueBackend,
} from 'bullmq';
import { Redis } from 'ioredis';
import { InputError } from '#libs/core/errors.js';
import { groupBy } from '#libs/core/memo.js';
import { log } from '#libs/service/log.js';
import type { Settings } from '#libs/service/settings.js';
import type { Store } from '#libs/store/store.js';
import { ticketId, type Ticket } from './job.js';

const QUEUE_NAME = 'jobs';

/** The two back ends share an interface, but BullMQ's types default to those of Redis. */
interface Backend {
  factory: BackendFactory<RedisQueueBackend, ConnectionOptions>;
  options: { connection: ConnectionOptions; prefix?: string };
  redis?: Redis;
}

export interface Consumer {
  /** Stops taking tickets, and resolves when those in hand are done. */
  close(): Promise<void>;
}

/** BullMQ on PostgreSQL or Redis. It may lose or repeat a ticket: the job's row is the truth. */
export class JobQueue {
  private readonly queue: Queue<Ticket>;
  private readonly flows: FlowProducer;

  private constructor(private readonly backend: Backend) {
    const streams = { events: { maxLen: 1000 } };
    this.queue = new Queue<Ticket>(QUEUE_NAME, { ...backend.options, streams }, backend.factory);
    this.flows = new FlowProducer(backend.options, backend.factory);
    this.queue.on('error', reportQueueError);
    this.flows.on('error', reportQueueError);
  }

  static async open(store: Store, { redisUrl }: Settings): Promise<JobQueue> {
    const backend = redisUrl ? await redisBackend(redisUrl, store) : postgresBackend(store);
    const opened = new JobQueue(backend);
    await Promise.all([opened.queue.waitUntilReady(), opened.flows.waitUntilReady()]);
    return opened;
  }

  /** Offering a ticket that is already there does nothing. A job and its parts become a flow. */
  async offer(tickets: Ticket[]): Promise<void> {
    // While Redis is away, calls would pile up in memory. The reconciler offers them again.
    if (this.backend.redis && this.backend.redis.status !== 'ready') return;
    const offered = new Set(tickets.map(({ id }) => id));
    const parts = groupBy(tickets, ({ parentId }) =>
      parentId !== null && offered.has(parentId) ? parentId : null,
    );
    const roots = parts.get(null) ?? [];
    const plain = roots.filter(({ id }) => !parts.has(id)).map(entry);
    const flows = roots
      .filter(({ id }) => parts.has(id))
      .map((parent) => ({
        ...entry(parent),
        children: parts.get(parent.id)?.map((part) => {
          const child = entry(part);
          return { ...child, opts: { ...child.opts, removeDependencyOnFailure: true } };
        }),
      }));
    if (plain.length > 0) await this.queue.addBulk(plain);
    if (flows.length > 0) await this.flows.addBulk(flows);
  }

  /** The tickets that are waiting or in a worker's hands. Rejects while the back end is away. */
  async size(): Promise<number> {
    if (this.backend.redis && this.backend.redis.status !== 'ready') {
      throw new Error('Redis cannot be reached');
    }
    return this.queue.getJobCountByTypes('waiting', 'prioritized', 'active', 'waiting-children');
  }

  consume(
    handle: (ticket: Ticket) => Promise<void>,
    { concurrency, leaseSeconds }: { concurrency: number; leaseSeconds: number },
  ): Consumer {
    const worker = new Worker<Ticket>(
      QUEUE_NAME,
      ({ data }) => handle(data),
      {
        ...this.backend.options,
        concurrency,
        lockDuration: Math.round(leaseSeconds * 1000),
        stalledInterval: Math.round(leaseSeconds * 500),
        // Crashes are counted on the row.
        maxStalledCount: 1000,
        runRetryDelay: 1000,
      },
      this.backend.factory,
    );
    worker.on('error', reportQueueError);
    return { close: () => worker.close() };
  }

  async close(): Promise<void> {
    this.backend.redis?.disconnect();
    await Promise.allSettled([this.queue.close(), this.flows.close()]);
  }
}

function entry(ticket: Ticket): {
  name: string;
  queueName: string;
  data: Ticket;
  opts: Pick<JobsOptions, 'jobId' | 'priority' | 'removeOnComplete' | 'removeOnFail'>;
} {
  return {
    name: ticket.kind,
    queueName: QUEUE_NAME,
    data: ticket,
    opts: {
      jobId: ticketId(ticket),
      priority: ticket.priority,
      removeOnComplete: true,
      removeOnFail: true,
    },
  };
}

function postgresBackend({ databaseUrl }: Store): Backend {
  const connection = {
    connectionString: databaseUrl,
    migrate: true,
    max: 4,
    idleTimeoutMillis: 300_000,
    // What a crash of PostgreSQL loses here, the reconciler restores.
    options: '-c synchronous_commit=off',
  };
  return { factory: createPostgresBackend, options: { connection } } as unknown as Backend;
}

async function redisBackend(url: string, { installationId }: Store): Promise<Backend> {
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => 500,
  });
  redis.on('error', reportQueueError);
  await redis.connect().catch(() => {
    redis.disconnect();
    throw new InputError(
      'redis-unavailable',
      'Redis cannot be reached. Check REDIS_URL, and that it is running.',
    );
  });
  const options = { connection: redis, prefix: `rayleigh-${installationId}` };
  return { factory: createRedisBackend, options, redis };
}

let lastReport = 0;

/** An outage raises an error on every retry of every connection. */
function reportQueueError(error: Error): void {
  if (Date.now() - lastReport < 5000) return;
  lastReport = Date.now();
  log.warn({ reason: error.message }, 'The queue reported an error');
}
